import { byId, withEverything, withMotifs } from './includes'

// A call that changes many rows can break only one constraint. With two, the error would depend on
// the order in which the rows are visited, which PostgreSQL does not promise.

const changeMotifs =
  (verb) =>
  (db, { essayId: id, motifs }) =>
    db.essay.update({
      where: { id },
      data: { motifs: { [verb]: motifs.map((name) => ({ name })) } },
      ...withMotifs,
    })

export const changes = {
  connect: changeMotifs('connect'),
  set: changeMotifs('set'),
  disconnect: changeMotifs('disconnect'),
  'connect or disconnect in a self relation': (db, { writerId: id, otherWriterId, flag }) =>
    db.writer.update({
      where: { id },
      data: { mentor: flag ? { connect: { id: otherWriterId } } : { disconnect: true } },
      include: { mentor: true },
    }),
  'set in a self relation': (db, { writerId: id, emails }) =>
    db.writer.update({
      where: { id },
      data: { pupils: { set: emails.map((email) => ({ email })) } },
      include: { pupils: byId },
    }),
  'connect by a compound id': (db, { dutyId: id, seat }) =>
    db.guildDuty.update({
      where: { id },
      data: { seat: { connect: { writerId_guildCode: seat } } },
    }),
  'update of a unique key': (db, { writerId: id, email }) =>
    db.writer.update({ where: { id }, data: { email } }),
  'update of arrays': (db, { essayId: id, motif, ranks }) =>
    db.essay.update({ where: { id }, data: { keywords: { push: motif }, readers: ranks } }),
  'update of an id, with Cascade and NoAction': (db, { writerId: id, newWriterId }) =>
    db.writer.update({ where: { id }, data: { id: newWriterId }, ...withEverything }),
  'update of an id, with SetDefault': (db, { shelfId: id, newShelfId }) =>
    db.bookshelf.update({ where: { id }, data: { id: newShelfId } }),
  'update of an id, with Restrict': (db, { guildCode: code, guild }) =>
    db.writersGuild.update({ where: { code }, data: { code: guild } }),
  'update of an id, with SetNull': (db, { seat, writerId }) =>
    db.guildSeat.update({ where: { writerId_guildCode: seat }, data: { writerId } }),
  'update of an id in a many-to-many relation': (db, { motif: name, motifs }) =>
    db.motif.update({ where: { name }, data: { name: motifs[0] }, include: { essays: byId } }),
  updateMany: (db, { rank, score }) =>
    db.writer.updateMany({ where: { rank }, data: { score: { increment: score } } }),
  'updateMany with a relation filter': (db, { motif: name, shelfId }) =>
    db.essay.updateMany({ where: { motifs: { some: { name } } }, data: { shelfId } }),
  updateManyAndReturn: (db, { writerId, portrait }) =>
    db.portrait.updateManyAndReturn({ where: { writerId }, data: portrait }),
  'delete, with Cascade, SetNull, Restrict and NoAction': (db, { writerId: id }) =>
    db.writer.delete({ where: { id } }),
  'delete, with SetDefault': (db, { shelfId: id }) => db.bookshelf.delete({ where: { id } }),
  'delete, with Cascade and then SetNull': (db, { guild: code }) =>
    db.writersGuild.delete({ where: { code } }),
  'delete by a compound id': (db, { seat }) =>
    db.guildSeat.delete({ where: { writerId_guildCode: seat }, include: { duties: byId } }),
  'nested deleteMany and delete': (db, { writerId: id }) =>
    db.writer.update({
      where: { id },
      data: { essays: { deleteMany: {} }, portrait: { delete: true } },
    }),
  deleteMany: (db, { slug, rank }) => db.essay.deleteMany({ where: { slug, writer: { rank } } }),
  'deleteMany in a self relation': (db) =>
    db.writer.deleteMany({
      where: { pupils: { some: {} }, essays: { none: {} }, seats: { none: {} } },
    }),
  'deleteMany in a many-to-many relation': (db, { motif: name }) =>
    db.motif.deleteMany({ where: { name } }),
  'deleteMany of rows without a parent': (db) => db.guildDuty.deleteMany({ where: { seat: null } }),
}
