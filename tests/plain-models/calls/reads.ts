import { byId, bySeat, withEverything, withMotifs } from './includes'

export const reads = {
  findUnique: (db, { writerId: id }) => db.writer.findUnique({ where: { id }, ...withEverything }),
  'findUnique by a compound key': (db, { writerId, slug }) =>
    db.essay.findUnique({ where: { writerId_slug: { writerId, slug } }, ...withMotifs }),
  'findUnique calls that Prisma merges': (db, { emails }) =>
    Promise.all(emails.map((email) => db.writer.findUnique({ where: { email } }))),
  findUniqueOrThrow: (db, { seat }) =>
    db.guildSeat.findUniqueOrThrow({ where: { writerId_guildCode: seat } }),
  'findMany with include': (db, { rank }) =>
    db.writer.findMany({ where: { rank }, ...byId, ...withEverything }),
  'findMany with relation filters': (db, { motif: name, guild: guildCode, rank }) =>
    db.writer.findMany({
      where: {
        OR: [
          { essays: { some: { motifs: { some: { name } } } } },
          { seats: { none: { guildCode } }, pupils: { every: { rank } }, portrait: null },
          { mentor: { is: { rank } } },
        ],
      },
      ...byId,
    }),
  'findMany with array filters': (db, { keywords, rank }) =>
    db.essay.findMany({
      where: { OR: [{ keywords: { hasSome: keywords } }, { readers: { has: rank } }] },
      ...byId,
    }),
  'findMany with Json and Decimal filters': (db, { portrait: { fee } }) =>
    db.portrait.findMany({
      where: { OR: [{ settings: { path: ['theme'], equals: 'dark' } }, { fee: { gte: fee } }] },
      orderBy: { writerId: 'asc' },
    }),
  'findMany ordered by relations': (db) =>
    db.writer.findMany({
      orderBy: [{ essays: { _count: 'desc' } }, { mentor: { email: 'asc' } }, { id: 'asc' }],
    }),
  'findMany from a cursor': (db, { essayId: id, flag }) =>
    db.essay.findMany({
      cursor: { id },
      take: flag ? 3 : -3,
      skip: 1,
      orderBy: [{ slug: 'asc' }, { id: 'desc' }],
    }),
  'findMany from a compound cursor': (db, { seat }) =>
    db.guildSeat.findMany({ cursor: { writerId_guildCode: seat }, take: 2, ...bySeat }),
  'findMany with distinct': (db) => db.essay.findMany({ distinct: ['slug', 'shelfId'], ...byId }),
  'findMany with _count': (db) =>
    db.essay.findMany({
      select: { _count: true, writer: { select: { _count: true } } },
      ...byId,
    }),
  'findMany in a view': (db) => db.writerSummary.findMany(byId),
  count: (db, { rank }) => db.essay.count({ where: { writer: { rank } } }),
  aggregate: (db) =>
    db.portrait.aggregate({
      _count: true,
      _sum: { fee: true },
      _avg: { fee: true },
      _max: { takenOn: true },
    }),
  groupBy: (db, { score }) =>
    db.writer.groupBy({
      by: ['rank'],
      _count: true,
      _sum: { score: true },
      having: { score: { _sum: { gte: score } } },
      orderBy: { rank: 'asc' },
    }),
  'an argument that Prisma may refuse': (db, { flag }) =>
    db.writer.findMany({ where: flag ? { dataKey: 'none' } : {}, ...byId }),
}

/** Every row of every model. */
export const readEverything = async (db) => ({
  writers: await db.writer.findMany(byId),
  portraits: await db.portrait.findMany({ orderBy: { writerId: 'asc' } }),
  shelves: await db.bookshelf.findMany(byId),
  essays: await db.essay.findMany({ ...byId, ...withMotifs }),
  motifs: await db.motif.findMany({ orderBy: { name: 'asc' } }),
  guilds: await db.writersGuild.findMany({ orderBy: { code: 'asc' } }),
  seats: await db.guildSeat.findMany(bySeat),
  duties: await db.guildDuty.findMany(byId),
})
