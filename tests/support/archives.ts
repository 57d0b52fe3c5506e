import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { gunzipSync } from 'node:zlib'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { systemOperator } from '@/lib/terrace/kernel/access/operators'
import { restoreTenant } from '@/lib/terrace/management/archives/restore-tenant'
import { exportArchive } from '@/lib/terrace/management/archives/write-archive'
import { checksumOf } from '@/lib/terrace/tenancy/migrations/read-migrations'

export const archiveText = async (tenant) =>
  String(gunzipSync(await buffer((await exportArchive(systemCaller(tenant))).content)))

export const restore = (bytes, options = {}) =>
  restoreTenant(systemOperator(), () => Readable.from([Buffer.from(bytes)]), {
    mayReplace: async () => true,
    ...options,
  })

/** `change` gets the list of parsed lines, and the checksum is made anew. */
export function edited(text, change) {
  const lines = text
    .trim()
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line))
  change(lines)
  const body = lines.map((line) => `${JSON.stringify(line)}\n`).join('')
  return body + JSON.stringify({ type: 'end', sha256: checksumOf(body) })
}
