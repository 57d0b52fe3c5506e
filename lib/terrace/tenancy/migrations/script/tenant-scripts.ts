import { LRUCache } from 'lru-cache'
import { as, type Statement } from '@/lib/terrace/foundation/db/sql/parser'
import { tokenize } from '@/lib/terrace/foundation/db/sql/tokens'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { describeTable } from '../prisma-models'
import type { Migration } from '../read-migrations'
import { type Fault, readScript } from './read-script'
import { type Known, partShared } from './shared-statements'

/** A tenant migration, read and sorted by where each statement runs. */
export type TenantScript = Migration & {
  statements: Record<'all' | 'own' | 'shared' | 'data', Statement[]>
  extensions: string[]
}

const read = new LRUCache<string, TenantScript[]>({ max: 4 })

function describe({ name }: Migration, file: string, { line, table, reason }: Fault): string {
  return `The migration ${name}, at ${file}line ${line}${table ? ` (${describeTable(table)})` : ''}, ${reason}`
}

function readAll(migrations: Migration[]): TenantScript[] {
  const known: Known = { shared: new Set(), own: new Set(), usedByTenants: new Set() }
  const causes = new Set<string>()

  const scripts = migrations.map((migration) => {
    const [main, data] = [readScript(migration.sql), readScript(migration.data ?? '')]
    const parts = partShared(main.statements, known, main.faults)
    for (const fault of main.faults) causes.add(describe(migration, '', fault))
    for (const fault of data.faults) causes.add(describe(migration, 'data.sql ', fault))
    const statements = { ...parts, all: main.statements, data: data.statements }
    return { ...migration, statements, extensions: main.extensions }
  })
  if (causes.size > 0) throw new SetupError([...causes].join('\n'))
  return scripts
}

/** Throws, with every cause, if they could not run in every schema alike. */
export function tenantScripts(migrations: Migration[]): TenantScript[] {
  const key = migrations.map(({ name, checksum }) => name + checksum).join()
  const scripts = read.get(key) ?? readAll(migrations)
  read.set(key, scripts)
  return scripts
}

export const extensionsOf = (scripts: TenantScript[]): string[] => [
  ...new Set(scripts.flatMap(({ extensions }) => extensions)),
]

export function materializedViewsOf(scripts: TenantScript[]): string[] {
  return scripts
    .flatMap(({ statements }) => statements.own)
    .map(({ node }) => as('CreateTableAsStmt', node))
    .flatMap((made) => (made?.objtype === 'OBJECT_MATVIEW' && made.into?.rel?.relname) || [])
}

/** How a statement begins, on one line. */
export function abridge(sql: string): string {
  const text = sql.replace(/\s+/g, ' ')
  return text.length > 100 ? `${text.slice(0, 99)}…` : text
}

/** Says where a statement stands, and how it begins. */
export function quoteStatement({ name }: Migration, { line, sql }: Statement): string {
  return `${name}, line ${line}: ${abridge(sql)}`
}

/** The last statement that makes something of this name. */
export function whereMade(scripts: TenantScript[], name: string): string | undefined {
  const makes = ({ sql }: Statement): boolean =>
    sql.includes(name) &&
    tokenize(sql).some(
      (token) =>
        token.name === name &&
        /^(table|view|index|trigger|constraint|function|sequence|policy|exists)$/.test(
          token.previous.word,
        ),
    ) &&
    !/^drop\b/i.test(sql)
  for (const script of scripts.toReversed()) {
    const statement = script.statements.own.findLast(makes)
    if (statement) return quoteStatement(script, statement)
  }
  return undefined
}

/** Permissive policies, which the runner's own makes idle. */
export function policyWarnings(scripts: TenantScript[]): string[] {
  return scripts
    .flatMap(({ statements }) => statements.own)
    .flatMap(({ node }) => as('CreatePolicyStmt', node) ?? [])
    .filter(({ permissive }) => permissive)
    .map(
      ({ policy_name: name, table }) =>
        `The policy ${name} (${describeTable(table?.relname ?? '')}) has no effect here. To hide rows within a tenant, make it AS RESTRICTIVE.`,
    )
}
