import { expect, test } from 'vitest'
import { people, summary } from '../test-support'

test.each(['', '- ', '  * ', '•\t', '•', '– ', '1. ', '12) ', '(3) ', '1.\t', '- [ ] '])(
  'lines that start with %j are read',
  async (marker) => {
    const lines = ['Anna Smith anna@example.com', 'b@example.com', 'Cy <c@example.com>']
    expect(await summary(['Email list', ...lines.map((line) => marker + line)].join('\n'))).toEqual(
      ['2 | anna@example.com | Anna Smith', '3 | b@example.com', '4 | c@example.com | Cy'],
    )
  },
)

test.each([
  ['Anna anna@example.com', 'Anna'],
  ['anna smith anna@example.com', 'anna smith'],
  ['Jo van Dijk anna@example.com.', 'Jo van Dijk'],
  ['Jo - anna@example.com', 'Jo'],
  ['Anna Smith: anna@example.com', 'Anna Smith'],
  ['"Jo" anna@example.com', 'Jo'],
  ['Smith, Anna anna@example.com', 'Smith, Anna'],
  ['山田花子 anna@example.com', '山田花子'],
  ['To: Anna Smith anna@example.com', 'Anna Smith'],
  ['From: Anna <anna@example.com>', 'Anna'],
  ['Email\nAnna Smith anna@example.com', 'Anna Smith'],
])('%j is a name and an address', async (text, name) => {
  expect(await people(text)).toEqual([
    { line: expect.any(Number), email: 'anna@example.com', name, role: null },
  ])
})

test.each([
  'Jane doe@example.com',
  'jane. doe@example.com',
  'Mary Jane Doe@example.com',
  'Jane Doe jane doe@example.com',
  'Jane Doe Viewer jane@example.com',
  'Jane Doe jane@example.com Viewer',
  'Exported by: it@example.com',
])('%j is not guessed at', async (text) => {
  expect((await people(text))[0]?.problem?.code).toBe('list.badAddress')
})

test.each([
  ['1. Anna Smith anna@example.com, Viewer', ['1 | anna@example.com | Anna Smith | Viewer']],
  ['Al Ray al@example.com; b@example.com', ['1 | al@example.com | Al Ray', '1 | b@example.com']],
  ['Ask Bob bob@example.com\nName,Email\nAl,a@example.com', ['3 | a@example.com | Al']],
  ['No.\tEmail\n1.\ta@example.com', ['2 | a@example.com']],
  ['-a@example.com', ['1 | -a@example.com']],
])('%j gives %j', async (text, expected) => expect(await summary(text)).toEqual(expected))
