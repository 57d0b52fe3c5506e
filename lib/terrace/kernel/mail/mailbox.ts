// Where mail goes in development when no mail service is set.
import { randomUUID } from 'node:crypto'
import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { hasEnv, isProduction } from '@/lib/terrace/foundation/env'
import type { Message } from './mailer'

type Mail = Omit<Message, 'attachments'>

/** One that an earlier release kept has no `from`. */
export type StoredEmail = Omit<Mail, 'from'> & Partial<Mail> & { id: string; sentAt: number }

const SHOWN = 50

const inFolder = (name = ''): string =>
  join(/* turbopackIgnore: true */ process.cwd(), '.terrace', 'mail', name)

export const usesMailbox = (): boolean =>
  !isProduction() && !['SMTP_URL', 'RESEND_API_KEY', 'POSTMARK_SERVER_TOKEN'].some(hasEnv)

export async function keepInMailbox(mail: Mail): Promise<void> {
  const sentAt = Date.now()
  const id = `${sentAt}-${randomUUID()}`
  await mkdir(inFolder(), { recursive: true })
  await writeFile(inFolder(id), JSON.stringify({ ...mail, id, sentAt }))
  await rename(inFolder(id), inFolder(`${id}.json`))
}

/** The newest first. */
export async function readMailbox(): Promise<StoredEmail[]> {
  const names = await readdir(inFolder()).catch(() => [])
  const newest = names
    .filter((name) => name.endsWith('.json'))
    .sort()
    .reverse()
    .slice(0, SHOWN)
  return Promise.all(
    newest.map(async (name) => JSON.parse(await readFile(inFolder(name), 'utf8')) as StoredEmail),
  )
}
