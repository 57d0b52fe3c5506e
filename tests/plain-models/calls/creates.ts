import { byId, withEverything, withMotifs } from './includes'

const named = (name) => ({ where: { name }, create: { name } })

export const creates = {
  create: (db, { email, rank, score }) => db.writer.create({ data: { email, rank, score } }),
  'create with a foreign key': (db, { writerId, shelfId, slug, keywords, ranks }) =>
    db.essay.create({ data: { writerId, shelfId, slug, keywords, readers: ranks } }),
  'create with a compound id': (db, { writerId, guildCode }) =>
    db.guildSeat.create({ data: { writerId, guildCode } }),
  'create with a compound foreign key': (db, { seat, position }) =>
    db.guildDuty.create({ data: { ...seat, position } }),
  'create with a string id': (db, { guild }) => db.writersGuild.create({ data: { code: guild } }),
  'create with native types': (db, { writerId, portrait }) =>
    db.portrait.create({ data: { writerId, ...portrait } }),
  'nested create': (db, { email, slug, portrait, motifs }) =>
    db.writer.create({
      data: {
        email,
        portrait: { create: portrait },
        essays: { create: { slug, motifs: { connectOrCreate: motifs.map(named) } } },
      },
      ...withEverything,
    }),
  'nested createMany': (db, { writerId: id, emails, flag }) =>
    db.writer.update({
      where: { id },
      data: {
        pupils: { createMany: { data: emails.map((email) => ({ email })), skipDuplicates: flag } },
      },
      include: { pupils: byId },
    }),
  'create with connect': (db, { writerId: id, slug, shelfName, motifs }) =>
    db.essay.create({
      data: {
        slug,
        writer: { connect: { id } },
        shelf: { connectOrCreate: named(shelfName) },
        motifs: { connectOrCreate: motifs.map(named) },
      },
      ...withMotifs,
    }),
  'create with connect in a self relation': (db, { email, writerId: id }) =>
    db.writer.create({ data: { email, pupils: { connect: { id } } }, include: { pupils: byId } }),
  'create with connectOrCreate': (db, { writerId: id, guild: code }) =>
    db.guildSeat.create({
      data: {
        writer: { connect: { id } },
        guild: { connectOrCreate: { where: { code }, create: { code } } },
        duties: { create: {} },
      },
      include: { duties: byId },
    }),
  'create that may repeat a compound id': (db, { seat, guildCode }) =>
    db.guildSeat.create({ data: { ...seat, guildCode, duties: { create: {} } } }),
  createMany: (db, { motifs, slug }) =>
    db.motif.createMany({ data: motifs.map((motif) => ({ name: `${slug} ${motif}` })) }),
  'createMany with skipDuplicates': (db, { emails, rank }) =>
    db.writer.createMany({ data: emails.map((email) => ({ email, rank })), skipDuplicates: true }),
  createManyAndReturn: (db, { writerId, otherWriterId, slug, flag }) =>
    db.essay.createManyAndReturn({
      data: [writerId, otherWriterId].map((writerId) => ({ writerId, slug })),
      skipDuplicates: flag,
      include: { writer: true },
    }),
  'native upsert': (db, { email, score }) =>
    db.writer.upsert({
      where: { email },
      create: { email },
      update: { score: { increment: score } },
    }),
  'native upsert that fires a trigger': (db, { shelfName: name }) =>
    db.bookshelf.upsert({ ...named(name), update: { name } }),
  'native upsert on a compound unique key': (db, { writerId, slug, keywords }) =>
    db.essay.upsert({
      where: { writerId_slug: { writerId, slug } },
      create: { writerId, slug },
      update: { keywords },
    }),
  'native upsert on a compound id': (db, { writerId, guildCode }) =>
    db.guildSeat.upsert({
      where: { writerId_guildCode: { writerId, guildCode } },
      create: { writerId, guildCode },
      update: { votes: { increment: 1 } },
    }),
  'upsert that reads first': (db, { email, portrait }) =>
    db.writer.upsert({
      where: { email },
      create: { email, portrait: { create: portrait } },
      update: { portrait: { upsert: { create: portrait, update: portrait } } },
      include: { portrait: true },
    }),
}
