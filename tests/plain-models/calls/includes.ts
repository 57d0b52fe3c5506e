// Without an order, two databases may rightly give the same rows in different ones.

export const byId = { orderBy: { id: 'asc' } }
export const bySeat = { orderBy: [{ writerId: 'asc' }, { guildCode: 'asc' }] }
export const withMotifs = { include: { motifs: { orderBy: { name: 'asc' } } } }

export const withEverything = {
  include: {
    mentor: true,
    pupils: byId,
    portrait: true,
    essays: { ...byId, include: { ...withMotifs.include, shelf: true } },
    seats: { ...bySeat, include: { duties: byId } },
  },
}
