import ipaddr from 'ipaddr.js'
import proxyAddr from 'proxy-addr'

/** The connection's peer or, as far as `trusted` reaches, whoever a proxy says it acts for. */
export function clientIp(
  peer: string,
  forwardedFor: string | undefined,
  trusted: number | string[],
): string {
  const request = { headers: { 'x-forwarded-for': forwardedFor }, socket: { remoteAddress: peer } }
  const found = proxyAddr(
    request as unknown as Parameters<typeof proxyAddr>[0],
    typeof trusted === 'number' ? (_, hop) => hop < trusted : trusted,
  )
  // Some proxies add the client's port.
  const bare = found.replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, '$1$3')
  const ip = ipaddr.isValid(bare) ? bare : peer
  return ipaddr.isValid(ip) ? ipaddr.process(ip).toString() : ip
}

/** Whom a rate limit counts. One IPv6 customer has a whole /64 to pick IP addresses from. */
export function clientOf({ ip }: { ip: string }): string {
  if (!ipaddr.IPv6.isValid(ip)) return ip
  return ipaddr.IPv6.parse(ip).parts.slice(0, 4).join(':')
}
