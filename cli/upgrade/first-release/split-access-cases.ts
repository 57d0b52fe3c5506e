// It reads the file by its indentation, which that release's checks held to Prettier's.
import { edit, textOf, withoutSample } from '@/cli/new/edits'
import { toOriginal } from '../find-base'
import type { Sides } from '../merge-files'

const CASES = 'tests/access/cases.ts'
const PRODUCT_CASES = 'tests/access/product.cases.ts'
const IMPORT = /^import (?:\{([^}]*)\}|[^']*) from ('.*')\n/gm
const ROLES = "import { admins, everyone, none, owners, the, writers } from './roles'\n"

type Parts = Record<'helpers' | 'cases' | 'things', Map<string, string>>

/** Each entry at this depth, by its name, with its comments and its further lines. */
function entriesOf(text: string, depth: number): Map<string, string> {
  const indent = ' '.repeat(depth)
  const start = `(?:${indent}/[/*].*\\n)*${indent}(?!import )(?:(?:export|const|async|function) )*`
  const entry = new RegExp(`^${start}([\\w.]+).*\\n(?:\\n?${indent}[ }\\])].*\\n)*`, 'gm')
  return new Map([...text.matchAll(entry)].map(([lines, name = '']) => [name, lines]))
}

function partsOf(text: string): Parts {
  const helpers = entriesOf(text, 0)
  const make = /^ {2}const make = \{\n[^]*?^ {2}\}/m.exec(helpers.get('maker') ?? '')?.[0] ?? ''
  return { helpers, cases: entriesOf(helpers.get('cases') ?? '', 2), things: entriesOf(make, 4) }
}

function usedIn(code: string, names: string[]): string[] {
  const bare = code.replace(/'.*?'|\/\/.*|\/\*[^]*?\*\//g, '')
  const isUsed = (name: string): boolean =>
    new RegExp(`(?<![\\w]|\\w\\.)${name}(?![\\w:])`).test(bare)
  return names.filter((name) => isUsed(name.split(' ').at(-1) ?? ''))
}

/** The import statements, cut down to what the code uses. */
function importsFor(code: string, text: string): string {
  const statements = [...text.matchAll(IMPORT)].map(([whole, list, from]) => {
    const names = usedIn(code, list?.match(/\w+( as \w+)?/g) ?? [])
    if (names.length === 0) return list ? '' : whole
    const line = `import { ${names.join(', ')} } from ${from}`
    return line.length <= 100
      ? `${line}\n`
      : `import {\n  ${names.join(',\n  ')},\n} from ${from}\n`
  })
  return statements.join('')
}

/** Moves the cases of the sample and of the adopter's operations to a file of the adopter's. */
export function splitAccessCases({ app, base }: Sides): void {
  const given = withoutSample(String(base.get(CASES)?.content))
  const text = textOf(app, CASES).replace(/^ *\/\/ sample:.*\n/gm, '')
  if (!text || app.has(PRODUCT_CASES)) return
  const [all, platform] = [partsOf(text), partsOf(given)]
  const own = (kind: keyof Parts): string[] =>
    [...all[kind]].flatMap(([name, lines]) => (platform[kind].has(name) ? [] : [lines]))
  const [helpers, cases, things] = [own('helpers'), own('cases'), own('things')]

  const parameters = usedIn(things.join(''), ['owner', 'run', 'make', 'made']).join(', ')
  const blocks = [
    helpers.join(''),
    `export const cases = {\n${cases.join('')}}\n`,
    things.length > 0 &&
      `export function things(${parameters && `{ ${parameters} }`}) {\n  return {\n${things.join('')}  }\n}\n`,
  ]
  const code = blocks.filter(Boolean).join('\n')
  if (cases.length > 0)
    app.set(PRODUCT_CASES, { content: `${importsFor(code, text + ROLES)}\n${code}` })

  // Whatever else they have changed is an edit of the platform's file.
  const moved = cases.length > 0 ? [...helpers, ...cases, ...things] : []
  const rest = moved.reduce((left, lines) => left.replace(lines, ''), text)
  const gist = (each: string): string => each.replace(IMPORT, '').replace(/\s/g, '')
  edit(app, CASES, () => (gist(rest) === gist(given) ? given : rest))
  base.set(CASES, toOriginal(given))
}
