import { expect, test } from 'vitest'
import { describeDevice } from './describe-device'

test.each([
  [
    'Firefox · Windows',
    'Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:127.0) Gecko/20100101 Firefox/127.0',
  ],
  [
    'Chrome · iPhone',
    'Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) CriOS/126.0.6478.54 Mobile/15E148 Safari/604.1',
  ],
  ['?', 'curl/8.5.0'],
  ['?', ''],
  ['?', null],
])('a device is described as %s', (name, userAgent) => {
  expect(describeDevice(userAgent)).toBe(name)
})
