// Release 885a072 left no record in its apps, and a newer release may come without its history. So
// apps.json.br keeps its files three times: as `new` gave them, as `new --blank` did, and as a clone
// has them. It never changes, and a test compares it with the history.
import fs from 'node:fs'
import { join } from 'node:path'
import { brotliDecompressSync } from 'node:zlib'
import type { Project } from '@/cli/new/project'

export function firstReleaseApps(): Project[] {
  const packed = fs.readFileSync(join(import.meta.dirname, 'apps.json.br'))
  const apps = JSON.parse(String(brotliDecompressSync(packed))) as Record<string, string>[]
  return apps.map(
    (files) => new Map(Object.entries(files).map(([path, content]) => [path, { content }])),
  )
}
