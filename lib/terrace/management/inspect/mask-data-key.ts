import { NO_KEY } from '@/lib/terrace/foundation/db/sql/hide-key'
import type { Edit } from './protocol'

const binary = (uuid: string): Buffer => Buffer.from(uuid.replaceAll('-', ''), 'hex')

/**
 * Keeps the key off screens and out of files, where `SELECT *` would put it. It guards against
 * accidents only: whoever runs the command can read the key in the control plane.
 */
export function maskDataKey(dataKey: string): Edit {
  // Each mask is as long as its key, so the lengths inside a message stay right.
  const forms = [
    { key: Buffer.from(dataKey), mask: Buffer.from(NO_KEY) },
    { key: binary(dataKey), mask: binary(NO_KEY) },
  ]
  return (_, body) => {
    for (const { key, mask } of forms) {
      for (let at = body.indexOf(key); at >= 0; at = body.indexOf(key, at + key.length))
        mask.copy(body, at)
    }
    return body
  }
}
