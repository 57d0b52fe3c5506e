// Turns a change of structure into the same change for the pooled schema.
import { deparseSync } from 'pgsql-deparser'
import { quoteName, quoteText } from '@/lib/terrace/foundation/db/owner'
import { SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import {
  type AlterTableCmd,
  type AlterTableStmt,
  as,
  type ColumnDef,
  type Constraint,
  type CreateStmt,
  findAll,
  namesIn,
  type Node,
  tryParse,
} from '@/lib/terrace/foundation/db/sql/parser'
import { HIDDEN, KEY, type Shapes } from '@/lib/terrace/foundation/db/sql/table-shapes'
import { OWN_TAG } from '../isolation/row-policy'
import { nameNode, type Table, translateConstraint, translateIndex } from './translate-keys'

const SERIALS: Record<string, string> = { int2: 'smallserial', int4: 'serial', int8: 'bigserial' }

export const toSql = (node: Node): string => deparseSync(node, { pretty: false })

const withoutPlaces = (node?: Node): string =>
  JSON.stringify(node, (name, value: unknown) =>
    /location|_start$|_end$/.test(name) ? undefined : value,
  )

/** A statement that the deparser would change, as by leaving out a clause, is not translated. */
function printable<N extends Node>(node: N): N {
  if (withoutPlaces(tryParse(toSql(node))) === withoutPlaces(node)) return node
  throw new Error('This form of the statement cannot be translated')
}

export const markHidden = (table: string): string =>
  `COMMENT ON COLUMN ${quoteName(table)}.${KEY} IS '${HIDDEN}'`

const typeOf = ({ typeName }: ColumnDef): string => namesIn(typeName?.names).at(-1) ?? ''

/** Takes the keys off a column, as constraints of its table, and makes a plain identity a serial. */
function liftKeys(column: ColumnDef): Constraint[] {
  const lifted: Constraint[] = []
  const own = [nameNode(column.colname ?? '')]
  column.constraints = column.constraints?.filter((node) => {
    const constraint = as('Constraint', node) ?? {}
    const { contype = '' } = constraint
    const [last = {}, serial] = [lifted.at(-1), SERIALS[typeOf(column)]]
    if (/PRIMARY|UNIQUE/.test(contype)) lifted.push({ ...constraint, keys: own })
    else if (contype === 'CONSTR_FOREIGN') lifted.push({ ...constraint, fk_attrs: own })
    else if (contype === 'CONSTR_ATTR_DEFERRABLE') last.deferrable = true
    else if (contype === 'CONSTR_ATTR_DEFERRED')
      Object.assign(last, { deferrable: true, initdeferred: true })
    else if (contype === 'CONSTR_IDENTITY' && serial && !constraint.options)
      column.typeName = { names: [nameNode(serial)], typemod: -1 }
    else return !contype.startsWith('CONSTR_ATTR')
    return false
  })
  return lifted
}

function createTable(create: CreateStmt, shapes: Shapes): string[] {
  const name = create.relation?.relname ?? ''
  if (create.relation?.relpersistence === 't' || (create.if_not_exists && shapes.has(name)))
    return [toSql({ CreateStmt: create })]

  const elements = create.tableElts ?? []
  const columns = findAll('ColumnDef', elements)
  const [model] = findAll('relname', [create.inhRelations, findAll('TableLikeClause', elements)])
  const inherited = shapes.get(model ?? '')?.key
  const key = columns.some(({ colname }) => colname === KEY) ? 'declared' : (inherited ?? 'hidden')

  const keys = columns.flatMap(liftKeys).map((constraint): Node => ({ Constraint: constraint }))
  const hidden = as(
    'CreateStmt',
    tryParse(`CREATE TABLE t (${KEY} uuid NOT NULL DEFAULT ${OWN_TAG})`),
  )
  create.tableElts = [
    ...elements,
    ...((key === 'hidden' && !inherited && hidden?.tableElts) || []),
    ...keys,
  ]
  for (const constraint of create.tableElts.flatMap((node) => as('Constraint', node) ?? []))
    translateConstraint(constraint, { name, key }, shapes)

  if (create.tableElts.length === 0) delete create.tableElts

  return [toSql({ CreateStmt: create }), ...(key === 'hidden' ? [markHidden(name)] : [])]
}

function alterTable(alter: AlterTableStmt, table: Table, shapes: Shapes): string[] {
  const only = (cmd: AlterTableCmd): string =>
    toSql({ AlterTableStmt: { ...alter, cmds: [{ AlterTableCmd: cmd }] } })
  function add(constraint: Constraint): string {
    translateConstraint(constraint, table, shapes)
    const def = { Constraint: constraint }
    return only({ subtype: 'AT_AddConstraint', def, behavior: 'DROP_RESTRICT' })
  }

  return findAll('AlterTableCmd', alter.cmds).flatMap((cmd) => {
    const [constraint, column] = [as('Constraint', cmd.def), as('ColumnDef', cmd.def)]
    if (cmd.subtype === 'AT_AddConstraint' && constraint) return add(constraint)
    if (cmd.subtype !== 'AT_AddColumn' || !column) return only(cmd)
    if (cmd.missing_ok && shapes.get(table.name)?.columns.includes(column.colname ?? '')) return []

    const keys = liftKeys(column)
    const renumber = `CALL ${SHARD_SCHEMA}.renumber(${quoteText(quoteName(table.name))}, ${quoteText(column.colname ?? '')})`
    return [only(cmd), ...(typeOf(column).includes('serial') ? [renumber] : []), ...keys.map(add)]
  })
}

/** A key that is made `USING INDEX` needs nothing, since that index has been translated. */
const addsKeyOrCounter = (node: Node): boolean =>
  findAll('ColumnDef', node).some((column) => typeOf(column).includes('serial')) ||
  findAll('Constraint', node).some(
    ({ contype = '', indexname }) =>
      /PRIMARY|UNIQUE|FOREIGN|EXCLUSION|IDENTITY/.test(contype) && !indexname,
  )

/** The statements that take its place. `sql` is the text of `original`. */
export function translateStructure(original: Node, sql: string, shapes: Shapes): string[] {
  const node = structuredClone(original)
  if ('CreateStmt' in node) return createTable(printable(node).CreateStmt, shapes)

  const restarted = findAll('DefElem', as('AlterSeqStmt', node)).some(
    ({ defname }) => defname === 'restart',
  )
  const [name = ''] = findAll('relname', node)
  if (restarted)
    return [
      sql,
      `DELETE FROM ${SHARD_SCHEMA}.counters WHERE sequence = ${quoteText(quoteName(name))}::regclass`,
    ]

  // A table that is not there yet is made by the same block. One with no key is temporary.
  const { key } = shapes.get(name) ?? { key: 'hidden' as const }
  if (key && 'IndexStmt' in node) {
    return [translateIndex(printable(node).IndexStmt, { name, key }) ? toSql(node) : sql]
  }
  return key && addsKeyOrCounter(node) && 'AlterTableStmt' in node
    ? alterTable(printable(node).AlterTableStmt, { name, key }, shapes)
    : [sql]
}
