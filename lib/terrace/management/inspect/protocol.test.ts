import { randomUUID } from 'node:crypto'
import { buffer } from 'node:stream/consumers'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { NO_KEY } from '@/lib/terrace/foundation/db/sql/hide-key'
import { maskDataKey } from './mask-data-key'
import { editMessages, message } from './protocol'

test('the data key is masked wherever the network cuts the stream', async () => {
  const key = randomUUID()
  const stream = (uuid) =>
    Buffer.concat([
      message('D', `${uuid} and ${uuid}`),
      message('n'),
      message('d', Buffer.from(uuid.replaceAll('-', ''), 'hex')),
    ])

  await fc.assert(
    fc.asyncProperty(fc.array(fc.nat(stream(key).length)), async (cuts) => {
      const edges = [0, ...cuts.sort((a, b) => a - b)]
      const chunks = edges.map((start, i) => stream(key).subarray(start, edges[i + 1]))
      expect(await buffer(editMessages(maskDataKey(key))(chunks))).toEqual(stream(NO_KEY))
    }),
  )
})
