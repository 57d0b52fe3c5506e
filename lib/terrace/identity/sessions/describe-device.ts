const browsers = {
  Edg: 'Edge',
  OPR: 'Opera',
  Firefox: 'Firefox',
  Chrome: 'Chrome',
  Safari: 'Safari',
}
const systems = {
  iPhone: 'iPhone',
  iPad: 'iPad',
  Android: 'Android',
  Windows: 'Windows',
  Macintosh: 'Mac',
  CrOS: 'ChromeOS',
  Linux: 'Linux',
}

/** Like "Firefox · Windows". Each browser also names those after it in the list. */
export function describeDevice(userAgent: string | null): string {
  const first = (names: Record<string, string>): string[] =>
    Object.entries(names)
      .flatMap(([mark, name]) => (userAgent?.includes(mark) ? name : []))
      .slice(0, 1)
  return [...first(browsers), ...first(systems)].join(' · ') || '?'
}
