import { isDeepStrictEqual } from 'node:util'
import { edit, type Json, readJson, toJsonText } from '@/cli/new/edits'
import type { Sides } from '../merge-files'

const isGroup = (value: Json[string]): value is Json => typeof value === 'object'

/** Without the texts that are as they were given, and that the platform now has itself. */
function ownTexts(texts: Json, given: Json, platform: Json): Json {
  const entries = Object.entries(texts).flatMap(([key, text]): [string, Json[string]][] => {
    const [old, next] = [given[key], platform[key]]
    if (!isGroup(text) || !isGroup(old) || !isGroup(next))
      return next !== undefined && isDeepStrictEqual(text, old) ? [] : [[key, text]]
    const rest = ownTexts(text, old, next)
    return Object.keys(rest).length > 0 ? [[key, rest]] : []
  })
  return Object.fromEntries(entries)
}

/** The app's texts lie over the platform's, so a copy left there would hide every later fix. */
export function splitMessages({ app, base, platform }: Sides): void {
  for (const [path, { content }] of base) {
    if (!path.startsWith('messages/') || !app.has(path)) continue
    const next = readJson(platform, `lib/terrace/${path}`)
    const underOldNames = { ...next, figures: next.metrics, firstSteps: next.onboarding }
    const own = ownTexts(readJson(app, path), JSON.parse(String(content)) as Json, underOldNames)
    edit(app, path, () => toJsonText(own))
  }
}
