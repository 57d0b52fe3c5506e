import Bowser from 'bowser'

/** Like "Firefox · Windows". */
export function describeDevice(userAgent: string | null): string {
  if (!userAgent) return '?'
  const { browser, os, platform } = Bowser.parse(userAgent)
  // "iPhone" or "iPad" says more than "iOS".
  const system = os.name === 'iOS' ? platform.model : os.name
  return [browser.name, system].filter(Boolean).join(' · ') || '?'
}
