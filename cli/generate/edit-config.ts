// Adds a resource to the lists in config/ and messages/. What is there already stays as it is.
import ts from 'typescript'
import { overlay, type Tree } from '@/lib/terrace/foundation/i18n/text-tree'
import type { Resource } from './resource'
import { texts } from './templates/texts'

type List = ts.ArrayLiteralExpression | ts.ObjectLiteralExpression

/** An entry for the array or object of that name, which has it once it holds `key`. */
export type Addition = { path: string; list: string; key: string; code: string }

export function additionsFor({ many, texts }: Resource): Addition[] {
  const [read, write] = [`'${many.camel}.read'`, `'${many.camel}.write'`]
  const group = `group: '${many.title}'`
  const permission = (key: string, rest: string): Addition => ({
    path: 'config/permissions.ts',
    list: 'permissions',
    key,
    code: `${key}: { ${group}, ${rest} }`,
  })
  return [
    permission(read, `description: 'See ${many.words}'`),
    permission(write, `description: 'Add, change and delete ${many.words}', needs: [${read}]`),
    { path: 'config/roles.ts', list: 'viewer', key: read, code: read },
    { path: 'config/roles.ts', list: 'member', key: write, code: write },
    {
      path: 'config/navigation.ts',
      list: 'navigation',
      key: `'/${many.kebab}'`,
      code: `{ href: '/${many.kebab}', label: '${texts}', icon: Folder, permission: ${read} }`,
    },
  ]
}

function findList(node: ts.Node, name: string, isObject: boolean): List | undefined {
  if (
    (ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node)) &&
    node.name.getText() === name
  ) {
    let value = node.initializer
    while (value && (ts.isAsExpression(value) || ts.isSatisfiesExpression(value)))
      value = value.expression
    if (
      value &&
      (isObject ? ts.isObjectLiteralExpression(value) : ts.isArrayLiteralExpression(value))
    )
      return value as List
  }
  return node.forEachChild((child) => findList(child, name, isObject))
}

function withIcon(text: string): string {
  if (!text.includes('icon: Folder,') || /import \{[^}]*\bFolder\b/.test(text)) return text
  const added = text.replace(/(?<=import \{)(?=[^}]*\} from ['"]lucide-react)/, ' Folder,')
  return added === text ? `import { Folder } from 'lucide-react'\n${text}` : added
}

/** Undefined if the file has no such list. */
export function withAddition(
  text: string,
  { path, list, key, code }: Addition,
): string | undefined {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true)
  const found = findList(file, list, code.startsWith(`${key}:`))
  if (!found) return undefined
  if (found.getText().replaceAll('"', "'").includes(key)) return text

  const entries = ts.isArrayLiteralExpression(found) ? found.elements : found.properties
  const comma = entries.length > 0 && !entries.hasTrailingComma ? ',' : ''
  const between = text.slice(entries.end, found.end - 1).trimEnd() // Comments, if anything.
  return withIcon(
    `${text.slice(0, entries.end)}${comma}${between}\n${code},\n${text.slice(found.end - 1)}`,
  )
}

export function withTexts(json: string, resource: Resource): string {
  const before = JSON.parse(json.replace(/^\uFEFF/, '')) as Tree
  // In that order, new keys come last and old texts win.
  return JSON.stringify(overlay(overlay(before, texts(resource)), before), null, 2)
}
