// What becomes of each kind of statement in a tenant migration.
import {
  as,
  findAll,
  type Kind,
  kindOf,
  namesIn,
  type Node,
} from '@/lib/terrace/foundation/db/sql/parser'

const USUAL_SCHEMAS = ['public', 'extensions', 'pg_catalog', 'information_schema', 'pg_temp']
const USUAL_PATH = [...USUAL_SCHEMAS, '$user', '']

const BEYOND_A_SCHEMA =
  /^(Create|Alter|Drop|Grant|Reassign|Import)?(EventTrig|Role(Set)?|DefaultPrivileges|Database\w*|db|System|Publication|Subscription|Fdw|Foreign\w+|UserMapping|Owned|TableSpace|Extension(Contents)?|ObjectSchema|Copy|Discard|Load)Stmt$/

const textsIn = (tree: unknown): string[] =>
  findAll('A_Const', tree).flatMap(({ sval }) => (sval ? (sval.sval ?? '') : []))

/** The path that it sets, by `SET` or `set_config`. */
function newPath(node: Node): string[] | undefined {
  const set = as('VariableSetStmt', node)
  if (set?.name === 'search_path') return textsIn(set.args)
  const call = findAll('FuncCall', as('SelectStmt', node)).find(
    ({ funcname }) => namesIn(funcname).at(-1) === 'set_config',
  )
  const [setting, value = '?'] = textsIn(call?.args)
  return setting === 'search_path' ? value.split(/[\s,"]+/) : undefined
}

/** What is done once for a database, or not at all: `pg_dump` and Prisma write these for `public`. */
export function isLeftOut(node: Node): boolean {
  const changes = as('AlterTableStmt', node)?.cmds
  const about = as('CommentStmt', node)?.objtype ?? as('DropStmt', node)?.removeType
  return [
    ['CreateExtensionStmt', 'AlterOwnerStmt'].includes(kindOf(node)),
    about === 'OBJECT_EXTENSION' || as('CommentStmt', node)?.objtype === 'OBJECT_SCHEMA',
    USUAL_SCHEMAS.includes(as('CreateSchemaStmt', node)?.schemaname ?? '?'),
    newPath(node)?.every((schema) => USUAL_PATH.includes(schema)),
    as('VariableSetStmt', node)?.name === 'row_security',
    changes?.every((change) => as('AlterTableCmd', change)?.subtype === 'AT_ChangeOwner'),
    'VacuumStmt' in node && !node.VacuumStmt.rels,
    /^(Insert|Update|Delete)Stmt$/.test(kindOf(node)) &&
      findAll('relname', node)[0] === '_prisma_migrations',
  ].some(Boolean)
}

function namedSchema(node: Node): string | undefined {
  const drop = as('DropStmt', node)
  const isDropOfPart = /TRIGGER|POLICY|RULE|CAST/.test(drop?.removeType ?? '')
  const qualified = [
    as('CreateEnumStmt', node)?.typeName,
    as('AlterEnumStmt', node)?.typeName,
    as('CreateDomainStmt', node)?.domainname,
    as('CreateFunctionStmt', node)?.funcname,
    ...(isDropOfPart ? [] : (drop?.objects ?? [])).map(
      (object) => as('ObjectWithArgs', object)?.objname ?? object,
    ),
  ].map(namesIn)
  return [
    ...findAll('schemaname', node),
    ...qualified.flatMap((parts) => (parts.length > 1 ? parts.slice(0, 1) : [])),
    ...(drop?.removeType === 'OBJECT_SCHEMA' ? ['DROP SCHEMA'] : []),
    ...(newPath(node) ? ['search_path'] : []),
  ].find((schema) => !USUAL_SCHEMAS.includes(schema))
}

const optionOf = (node: Node, name: string): Node | undefined =>
  findAll('DefElem', node).find(({ defname }) => defname === name)?.arg

/** Its language, if it is a function or a DO block whose body cannot be read. */
export function foreignLanguage(node: Node): string | undefined {
  const isCode = 'CreateFunctionStmt' in node || 'DoStmt' in node
  const language = namesIn(isCode && optionOf(node, 'language'))[0]?.toLowerCase()
  return language === 'sql' || language === 'plpgsql' ? undefined : language
}

function reachesFurther(node: Node, kind: Kind): boolean {
  const grant = as('GrantStmt', node)
  return (
    BEYOND_A_SCHEMA.test(kind) ||
    grant?.targtype === 'ACL_TARGET_ALL_IN_SCHEMA' ||
    /SCHEMA|DATABASE/.test(grant?.objtype ?? as('RenameStmt', node)?.renameType ?? '') ||
    /SCHEMA|DATABASE|SYSTEM/.test(as('ReindexStmt', node)?.kind ?? '') ||
    /^(role|session_authorization)$/.test(as('VariableSetStmt', node)?.name ?? '')
  )
}

/** Why it is refused, as the end of a sentence about the migration. */
export function faultOf(node: Node): string | undefined {
  const kind = kindOf(node)
  const schema = namedSchema(node)
  const index = as('IndexStmt', node)
  const language = foreignLanguage(node)

  if (schema) return `names a schema (${schema}). It runs in each tenant's own, so leave that out.`
  if (reachesFurther(node, kind))
    return "changes more than one tenant's schema. Take it out, and run it by hand if it is needed."
  if (kind === 'RuleStmt')
    return `makes the rule ${as('RuleStmt', node)?.rulename}, which would run with the owner's rights. Use a trigger.`
  if (as('Boolean', optionOf(node, 'security'))?.boolval)
    return 'makes a function SECURITY DEFINER, which could reach every tenant. Leave those words out.'
  if (language)
    return `has code in ${language}, which cannot be checked. Write it in SQL or PL/pgSQL.`
  if (/^TRANS_STMT_(ROLLBACK|PREPARE|\w+_PREPARED)$/.test(as('TransactionStmt', node)?.kind ?? ''))
    return 'rolls back or prepares a transaction. The runner ends transactions, so leave it out.'
  if (index?.concurrent && !index.idxname)
    return 'builds an index with no name concurrently. Name it, so that a second try finds it.'
  return undefined
}
