import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { env } from '@/lib/terrace/foundation/env'
import { control } from './control'

const names = singleton('installation', () => new Map<string, string>())

/** The prefix of this installation's server-wide names: its restricted login and its databases. */
export async function installationName(db = control()): Promise<string> {
  const url = env('DATABASE_URL')
  const name =
    names().get(url) ??
    `terrace_${(await db.installation.findFirstOrThrow({ select: { id: true } })).id}`
  names().set(url, name)
  return name
}
