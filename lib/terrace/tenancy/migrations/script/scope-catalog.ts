// "Add this constraint unless one of that name exists" would find another tenant's, and skip.
// So a migration sees the catalog as if its own schema were the only one.
import { replace, type Token } from '@/lib/terrace/foundation/db/sql/tokens'

const NAMES = "(current_schema(), 'pg_catalog')"
const SCHEMAS = `(SELECT oid FROM pg_catalog.pg_namespace WHERE nspname IN ${NAMES})`
const RELATIONS = `(SELECT oid FROM pg_catalog.pg_class WHERE relnamespace IN ${SCHEMAS})`
const TYPES = `(SELECT oid FROM pg_catalog.pg_type WHERE typnamespace IN ${SCHEMAS})`

const each = (names: string, condition: string): [string, string][] =>
  names.split(' ').map((name) => [name, condition])

const catalogs = new Map([
  ['pg_namespace', `nspname IN ${NAMES}`],
  ['pg_class', `relnamespace IN ${SCHEMAS}`],
  ['pg_constraint', `connamespace IN ${SCHEMAS}`],
  ['pg_type', `typnamespace IN ${SCHEMAS}`],
  ['pg_proc', `pronamespace IN ${SCHEMAS}`],
  ['pg_collation', `collnamespace IN ${SCHEMAS}`],
  ['pg_operator', `oprnamespace IN ${SCHEMAS}`],
  ['pg_statistic_ext', `stxnamespace IN ${SCHEMAS}`],
  ['pg_ts_config', `cfgnamespace IN ${SCHEMAS}`],
  ['pg_ts_dict', `dictnamespace IN ${SCHEMAS}`],
  ['pg_attribute', `attrelid IN ${RELATIONS}`],
  ['pg_attrdef', `adrelid IN ${RELATIONS}`],
  ['pg_index', `indrelid IN ${RELATIONS}`],
  ['pg_inherits', `inhrelid IN ${RELATIONS}`],
  ['pg_policy', `polrelid IN ${RELATIONS}`],
  ['pg_sequence', `seqrelid IN ${RELATIONS}`],
  ['pg_trigger', `tgrelid IN ${RELATIONS}`],
  ['pg_enum', `enumtypid IN ${TYPES}`],
  ...each(
    'pg_tables pg_views pg_matviews pg_indexes pg_sequences pg_policies',
    `schemaname IN ${NAMES}`,
  ),
  ...each(
    'pg_stats pg_stat_user_tables pg_stat_user_indexes pg_stat_all_tables pg_stat_all_indexes',
    `schemaname IN ${NAMES}`,
  ),
])

const standardViews = new Map([
  ['schemata', `schema_name IN ${NAMES}`],
  ['triggers', `trigger_schema IN ${NAMES}`],
  ['routines', `routine_schema IN ${NAMES}`],
  ['sequences', `sequence_schema IN ${NAMES}`],
  ['domains', `domain_schema IN ${NAMES}`],
  ...each(
    'tables columns views table_constraints key_column_usage constraint_column_usage',
    `table_schema IN ${NAMES}`,
  ),
  ...each('referential_constraints check_constraints', `constraint_schema IN ${NAMES}`),
])

const IN_A_STRING = /\b(from|join)\s+(pg_catalog\.)?(pg_\w+|information_schema\.)/i

/** Returns the tokens that read the catalog: those that it has scoped, and those that it cannot. */
export function scopeCatalog(tokens: Token[]): { scoped: Token[]; unscoped: Token[] } {
  const buildsSql = tokens.some(({ word, isInBody }) => isInBody && word === 'execute')
  const scoped: Token[] = []
  const unscoped = tokens.filter(
    ({ word, text }) => buildsSql && word === "'" && IN_A_STRING.test(text),
  )

  for (const first of tokens) {
    if (!['from', 'join', ',', '('].includes(first.previous.word)) continue
    const isQualified = first.next.word === '.'
    const schema = isQualified ? first.name : 'pg_catalog'
    const last = isQualified ? first.next.next : first
    const known = { pg_catalog: catalogs, information_schema: standardViews }[schema ?? '']
    if (!known || !last.name || ['.', '(', '%'].includes(last.next.word)) continue

    const condition = known.get(last.name)
    if (!condition) {
      if (known === standardViews) unscoped.push(first)
      continue
    }
    const hasAlias = last.next.word === 'as' || (last.next.name && last.next.word !== 'loop')
    replace(
      isQualified ? [first, first.next, last] : [first],
      `(SELECT * FROM ${schema}.${last.name} WHERE ${condition})${hasAlias ? '' : ` AS ${last.name}`}`,
    )
    scoped.push(first)
  }
  return { scoped, unscoped }
}
