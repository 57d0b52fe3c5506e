import fc from 'fast-check'

// The pools are small, so that calls often collide. Some hold values that a column refuses.

const oneOf = fc.constantFrom
const email = oneOf(...[...'abcdefghijklmnop', 'far.too.long'].map((name) => `${name}@example.com`))
const motif = oneOf('sea', 'war', 'love', "o'clock")
const guild = oneOf('AA', 'BB', 'CC', 'D')
const rank = oneOf('NOVICE', 'REGULAR', 'MASTER')
const place = fc.nat(999)

/** One call's values. Each call takes those that it needs. */
export const values = fc.record({
  email,
  emails: fc.array(email, { minLength: 1, maxLength: 3 }),
  rank,
  ranks: fc.array(rank, { maxLength: 2 }),
  score: oneOf(0, 1, 2, 5, -1, -9),
  slug: oneOf('first', 'second', 'third'),
  keywords: fc.subarray(['', 'a,b', 'data_key', 'ü"']),
  motif,
  motifs: fc.uniqueArray(motif, { minLength: 1, maxLength: 2 }),
  guild,
  shelfName: oneOf('unsorted', 'poetry', 'travel', 'history'),
  position: oneOf(null, 1, 2, 3),
  flag: fc.boolean(),
  portrait: fc.record({
    settings: oneOf({ theme: 'dark' }, { theme: 'light', data_key: [1, null] }, [], 'text'),
    image: oneOf(null, Uint8Array.of(), Uint8Array.of(0, 255, 92)),
    takenOn: oneOf(null, new Date('2030-01-31')),
    ip: oneOf(null, '192.0.2.1', '2001:db8::1'),
    fee: oneOf('0.1', '-7', '12.345', '9999.99', '10000'),
  }),
  places: fc.record({
    ...{ writer: place, otherWriter: place, essay: place, shelf: place, duty: place, seat: place },
    guild: place,
    ahead: fc.integer({ min: 0, max: 2 }),
  }),
})

/** Mostly the key of a row that exists. */
const pick = (keys, place, missing: unknown = 0) =>
  place % 10 === 9 ? missing : (keys[Math.floor(place / 10) % keys.length] ?? missing)

/** Generated ids keep growing, so they are drawn as places in the list of those that there are. */
export function withKeys({ places, ...rest }, keys) {
  return {
    ...rest,
    writerId: pick(keys.writers, places.writer),
    otherWriterId: pick(keys.writers, places.otherWriter),
    essayId: pick(keys.essays, places.essay),
    shelfId: pick(keys.shelves, places.shelf),
    dutyId: pick(keys.duties, places.duty),
    guildCode: pick(keys.guilds, places.guild, 'ZZ'),
    seat: pick(keys.seats, places.seat, { writerId: 0, guildCode: 'ZZ' }),
    // Taken, or in the way of the counter.
    newWriterId: (keys.sequences.Writer_id_seq ?? 0) + places.ahead,
    // Essays default to shelf 1, so it comes back when it is gone.
    newShelfId: keys.shelves.includes(1) ? keys.sequences.bookshelves_id_seq + places.ahead : 1,
  }
}
