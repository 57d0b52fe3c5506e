// Puts the hidden column in front of keys, indexes and foreign keys. Each keeps the name that it has
// in a schema of its own, so that later migrations, and Prisma's errors, find it.
import {
  as,
  type Constraint,
  findAll,
  type IndexStmt,
  namesIn,
  type Node,
  tryParse,
} from '@/lib/terrace/foundation/db/sql/parser'
import { KEY, type Shape, type Shapes } from '@/lib/terrace/foundation/db/sql/table-shapes'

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
  if (columns.length === 0 || columns.includes(KEY)) return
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

function translateForeignKey(constraint: Constraint, table: Table, shapes: Shapes): void {
  const columns = namesIn(constraint.fk_attrs)
  const target = shapes.get(constraint.pktable?.relname ?? '')
  if (target?.key === null || columns.includes(KEY)) return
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
}

/** Changes it in place. */
export function translateConstraint(constraint: Constraint, table: Table, shapes: Shapes): void {
  const { contype } = constraint
  if (contype === 'CONSTR_FOREIGN') translateForeignKey(constraint, table, shapes)
  if (contype === 'CONSTR_PRIMARY' || contype === 'CONSTR_UNIQUE')
    translateUnique(constraint, table)
  if (contype === 'CONSTR_EXCLUSION' && !indexedNames(constraint.exclusions).includes(KEY))
    translateExclusion(constraint, table)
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
