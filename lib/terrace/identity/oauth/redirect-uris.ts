const LOOPBACK = ['localhost', '127.0.0.1', '[::1]']

/** Schemes that a browser handles itself. Any other opens an app on the person's device. */
const NOT_AN_APP =
  /^(about|blob|chrome.*|data|file.*|ftp|https?|intent|jar|(java|vb)script|view-source|wss?):$/

const isLoopback = ({ protocol, hostname }: URL): boolean =>
  protocol === 'http:' && LOOPBACK.includes(hostname)

/** HTTPS, HTTP on the person's own device, or an app's own scheme. */
export function isRedirectUri(text: string): boolean {
  if (!/^[!-~]{1,500}$/.test(text) || text.includes('#') || !URL.canParse(text)) return false
  const url = new URL(text)
  if (url.username || url.password) return false
  return url.protocol === 'https:' || isLoopback(url) || !NOT_AN_APP.test(url.protocol)
}

/** Exactly, except that an app on loopback takes whichever port is free (RFC 8252). */
export function isRegistered(asked: string, registered: string[]): boolean {
  if (!isRedirectUri(asked)) return false
  const comparable = (uri: string): string =>
    isLoopback(new URL(uri)) ? uri.replace(/^(http:\/\/[^/?]+):\d+(?=[/?]|$)/, '$1') : uri
  return registered.some((uri) => comparable(uri) === comparable(asked))
}

/** Where the code goes, for the person who decides. Any app on a device can claim a local one. */
export function describeRedirect(uri: string): { host: string; isLocal: boolean } {
  const url = new URL(uri)
  return {
    host: url.protocol.startsWith('http') ? url.host : `${url.protocol}//${url.host}`,
    isLocal: url.protocol !== 'https:' || LOOPBACK.includes(url.hostname),
  }
}
