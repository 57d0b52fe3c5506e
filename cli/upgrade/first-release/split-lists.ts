// That release's docs had adopters edit lists in platform files. Each list has a new home.
import { edit, textOf } from '@/cli/new/edits'
import type { Project } from '@/cli/new/project'
import type { Sides } from '../merge-files'

/** Undoes the adopter's edit of one part of a file, and returns that part if they had changed it. */
function takeEdit({ app, base }: Sides, path: string, part: RegExp): string | undefined {
  const given = part.exec(String(base.get(path)?.content))?.[0]
  const edited = part.exec(textOf(app, path))?.[0]
  if (!given || !edited || edited === given) return undefined
  edit(app, path, (text) => text.replace(part, () => given))
  return edited
}

/** Every folder of lib/ but the platform's is now the product's. */
export function dropProductFolders(sides: Sides): void {
  takeEdit(sides, 'eslint.config.js', /^const product = \[[^\]]*\]/m)
}

export function moveLanguages(sides: Sides, release: Project): void {
  const list = takeEdit(sides, 'lib/i18n/languages.ts', /^export const languages = \[[^\]]*\]/m)
  if (!list) return
  takeEdit(sides, 'lib/i18n/messages.ts', /^(import \w+ from '@\/messages\/.*\n)+/m)
  takeEdit(sides, 'lib/i18n/messages.ts', /^const translations\b[^}]*\}/m)

  const codes = list.match(/(?<=['"])[a-z]{2}(?=['"])/g) ?? []
  const imports = codes.toSorted().map((code) => `import ${code} from '@/messages/${code}.json'\n`)
  const content = textOf(release, 'config/languages.ts')
    .replace(/^(import .*\n)+/, imports.join(''))
    .replace('{ en, de, fr }', `{ ${codes.join(', ')} }`)
  sides.app.set('config/languages.ts', { content })
}

export function moveSealedPlaces({ app, base }: Sides, release: Project): void {
  const path = 'lib/secrets/sealed-places.ts'
  const entries =
    textOf(app, path).match(/^( +\/\/.*\n)* {2}\{(\s*\w+: '[^']*',?)+\s*\},\n/gm) ?? []
  const own = entries.filter((entry) => !base.get(path)?.content?.includes(entry))
  if (own.length === 0) return

  edit(app, path, (text) => own.reduce((rest, entry) => rest.replace(entry, ''), text))
  // The comment also keeps Prettier from wanting a short list on one line.
  const list = `= [\n  // Moved here from ${path}.\n${own.join('')}]`
  const content = textOf(release, 'config/sealed-places.ts').replace('= []', () => list)
  app.set('config/sealed-places.ts', { content })
}
