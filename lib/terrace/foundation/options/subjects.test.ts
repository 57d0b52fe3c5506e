import { expect, test, vi } from 'vitest'
import { optionsAbout, optionSubjects } from './subjects'

// An older config repeats the built-in options, and names no subjects.
vi.mock('@/config/options', async () => {
  const { choice, featureFlag, secretOption } = await import('./option')
  return {
    options: {
      timeZone: choice(['UTC'], { default: 'UTC', setBy: 'admin' }),
      paperSize: choice(['a4', 'letter'], { default: 'a4', setBy: 'admin' }),
      courierKey: secretOption('admin', 'shipping'),
      beta: featureFlag(),
    },
  }
})

test('each option of an admin is on one page, also when the config names no subject', () => {
  expect(optionSubjects.map((subject) => [subject, ...optionsAbout(subject)])).toEqual([
    ['appearance', 'accent'],
    ['region', 'language', 'timeZone', 'currency'],
    ['mcp', 'mcp'],
    ['other', 'paperSize'],
    ['shipping', 'courierKey'],
  ])
})
