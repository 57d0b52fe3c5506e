// Puts the hidden column in front of keys, indexes and foreign keys. Each keeps the name that it has
// in a schema of its own, so that later migrations, and Prisma's errors, find it.
import { quoteName } from '@/lib/db/owner'
import {
  as,
  type Constraint,
  findAll,
  type IndexStmt,
  namesIn,
  type Node,
  tryParse,
} from '@/lib/db/sql/parser'
import { KEY, type Shape, type Shapes } from '@/lib/db/sql/table-shapes'

export type Table = { name: string; key: Shape['key'] }

export const nameNode = (sval: string): Node => ({ String: { sval } })

const withKey = (columns: string[]): Node[] => [KEY, ...columns].map(nameNode)

/** As PostgreSQL makes one up: the longer part is cut until all fits. */
function defaultName(table: string, columns: string[], suffix: string): string {
  const parts = [table, columns.join('_')]
  const whole = (): string => [...parts.filter(Boolean), suffix].join('_')
  while (Buffer.byteLength(whole()) > 63) {
    const longer = (parts[0]?.length ?? 0) > (parts[1]?.length ?? 0) ? 0 : 1
    parts[longer] = parts[longer]?.slice(0, -1) ?? ''
  }
  return whole()
}

const indexedNames = (tree: unknown): string[] =>
  findAll('IndexElem', tree).map(
    ({ name, expr }) => name ?? namesIn(as('FuncCall', expr)?.funcname).at(-1) ?? 'expr',
  )

const example = (sql: string): Node => tryParse(sql) as Node

function translateUnique(constraint: Constraint, table: Table): void {
  const columns = namesIn(constraint.keys)
  const isPrimary = constraint.contype === 'CONSTR_PRIMARY'
  // A model that declares dataKey may have a UUID of its own as its id.
  const isGlobalId = isPrimary && table.key === 'declared' && columns.length === 1
  if (columns.length === 0 || columns.includes(KEY) || isGlobalId) return
  constraint.conname ??= isPrimary
    ? defaultName(table.name, [], 'pkey')
    : defaultName(table.name, columns, 'key')
  constraint.keys = withKey(columns)
}

function translateExclusion(constraint: Constraint, table: Table): void {
  const [key] = findAll('Constraint', example(`CREATE TABLE t (EXCLUDE (${KEY} WITH =))`))
  constraint.conname ??= defaultName(table.name, indexedNames(constraint.exclusions), 'excl')
  constraint.exclusions = [...(key?.exclusions ?? []), ...(constraint.exclusions ?? [])]
}

/** Returns the index that the key's target needs first, if it has none on the pair. */
function translateForeignKey(constraint: Constraint, table: Table, shapes: Shapes): string[] {
  const columns = namesIn(constraint.fk_attrs)
  const name = constraint.pktable?.relname ?? ''
  const target = shapes.get(name)
  if (target?.key === null || columns.includes(KEY)) return []
  if (constraint.fk_matchtype === 'f' && columns.length > 1)
    throw new Error('MATCH FULL cannot be translated')

  const referred = constraint.pk_attrs
    ? namesIn(constraint.pk_attrs)
    : target?.primaryKey.filter((each) => each !== KEY)
  constraint.conname ??= defaultName(table.name, columns, 'fkey')
  constraint.fk_matchtype = 's'
  constraint.fk_attrs = withKey(columns)
  constraint.pk_attrs = referred && withKey(referred)
  if (constraint.fk_del_action === 'n' || constraint.fk_del_action === 'd')
    constraint.fk_del_set_cols ??= columns.map(nameNode)

  const pair = [KEY, ...(referred ?? [])]
  const isPair = (key: string[]): boolean => key.toSorted().join() === pair.toSorted().join()
  if (target?.key !== 'declared' || target.uniqueKeys.some(isPair)) return []
  const index = quoteName(defaultName(name, referred ?? [], 'pooled'))
  return [
    `CREATE UNIQUE INDEX IF NOT EXISTS ${index} ON ${quoteName(name)} (${pair.map(quoteName).join(', ')})`,
  ]
}

/** Changes it in place, and returns the statements that must run before it. */
export function translateConstraint(
  constraint: Constraint,
  table: Table,
  shapes: Shapes,
): string[] {
  const { contype } = constraint
  if (contype === 'CONSTR_FOREIGN') return translateForeignKey(constraint, table, shapes)
  if (contype === 'CONSTR_PRIMARY' || contype === 'CONSTR_UNIQUE')
    translateUnique(constraint, table)
  if (contype === 'CONSTR_EXCLUSION' && !indexedNames(constraint.exclusions).includes(KEY))
    translateExclusion(constraint, table)
  return []
}

/** Whether it has changed it. Only a B-tree is the better for the key, so other types stay as they are. */
export function translateIndex(index: IndexStmt, table: Table): boolean {
  const columns = indexedNames(index.indexParams)
  const isWanted = index.unique ?? (table.key === 'hidden' && index.accessMethod === 'btree')
  if (!isWanted || columns.includes(KEY)) return false
  const key = as('IndexStmt', example(`CREATE INDEX ON t (${KEY})`))?.indexParams ?? []
  index.idxname ??= defaultName(table.name, columns, 'idx')
  index.indexParams = [...key, ...(index.indexParams ?? [])]
  return true
}
