export const raw = {
  'SELECT *': (db) => db.$queryRaw`SELECT * FROM "Writer" ORDER BY id`,
  'SELECT * from a view': (db) => db.$queryRaw`SELECT * FROM "WriterSummary" ORDER BY id`,
  'SELECT * from a join': (db) => db.$queryRaw`
    SELECT e.*, link."B" FROM "Essay" e JOIN "_EssayToMotif" link ON link."A" = e.id
    ORDER BY e.id, link."B"`,
  'SELECT * from a subquery': (db, { score }) => db.$queryRaw`
    SELECT * FROM (SELECT * FROM "Writer" WHERE score >= ${score}) scored ORDER BY id`,
  'INSERT with RETURNING *': (db, { email }) =>
    db.$queryRaw`INSERT INTO "Writer" (email) VALUES (${email}) RETURNING *`,
  'INSERT without a list of columns': (db, { guild }) =>
    db.$executeRaw`INSERT INTO "WritersGuild" VALUES (${guild})`,
  'UPDATE with RETURNING *': (db, { shelfId, shelfName }) =>
    db.$queryRaw`UPDATE bookshelves SET name = ${shelfName} WHERE id = ${shelfId} RETURNING *`,
  'UPDATE to a value that may be null': (db, { writerId, flag }) =>
    db.$executeRaw`UPDATE "Writer" SET score = ${flag ? null : 1} WHERE id = ${writerId}`,
  'DELETE with RETURNING *': (db, { essayId }) =>
    db.$queryRaw`DELETE FROM "Essay" WHERE id = ${essayId} RETURNING *`,
  'ON CONFLICT DO UPDATE': (db, { email, score }) => db.$queryRaw`
    INSERT INTO "Writer" AS w (email, score) VALUES (${email}, ${score})
    ON CONFLICT (email) DO UPDATE SET score = w.score + excluded.score RETURNING *`,
  'ON CONFLICT DO NOTHING': (db, { writerId, slug }) => db.$executeRaw`
    insert into "Essay" ("writerId", slug) values (${writerId}, ${slug})
    on conflict (slug, "writerId") do nothing`,
  'ON CONFLICT ON CONSTRAINT': (db, { motif }) => db.$executeRaw`
    INSERT INTO "Motif" (name) VALUES (${motif}) ON CONFLICT ON CONSTRAINT "Motif_pkey" DO NOTHING`,
  'GROUP BY id': (db) => db.$queryRaw`
    SELECT w.id, w.email, count(e.id) FROM "Writer" w LEFT JOIN "Essay" e ON e."writerId" = w.id
    GROUP BY w.id ORDER BY w.id`,
  'SELECT * with GROUP BY id': (db) => db.$queryRaw`
    SELECT *, count(*) FROM bookshelves GROUP BY id ORDER BY id`,
}
