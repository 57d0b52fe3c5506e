import { type Field, fieldsOf, isNeeded, isText } from '../describe-fields'
import { withArticle } from '../names'
import type { Schema } from '../read-schema'
import type { Resource, UsableField } from '../resource'
import { codeFor, each, when } from './kinds'

const otherExamples: Partial<Record<string, string>> = {
  DateTime: "new Date('2030-01-31')",
  BigInt: '7',
  Bytes: 'new Uint8Array()',
  Json: '{}',
}

/** Code for a value that Prisma takes. For a reference it makes the row, and what that row needs. */
function stored(field: Field, schema: Schema, depth = 0): string {
  const { ref, kind, type } = field
  if (!ref || depth > 10)
    return otherExamples[type] ?? (kind ? codeFor({ ...field, kind }).example : "'0'")
  if (ref.model.isShared) return `(await db.${ref.delegate}.findFirstOrThrow()).${ref.key}`
  const data = fieldsOf(ref.model, schema)
    .filter((each) => isNeeded(each) || (each.name === ref.key && !each.isAutomatic))
    .map((each) => `${each.name}: ${stored(each, schema, depth + 1)}`)
  return `(await db.${ref.delegate}.create({ data: { ${data.join(', ')} } })).${ref.key}`
}

export function tests(resource: Resource): string {
  const { one, many, inputs, schema, title } = resource
  const given = inputs.filter((field) => !field.ref || isNeeded(field))
  const references = given.filter(({ ref }) => ref)
  const example = (field: UsableField): string =>
    `${field.name}: ${field.ref ? stored(field, schema) : codeFor(field).example},`
  const values = `{\n${each(given, example)}\n}`
  const path = `/${many.kebab}`
  const isSearched = isText(title) && given.some(({ name }) => name === title?.name)
  return `
import { expect, test } from 'vitest'
import { withTenant } from '@/lib/terrace/admin'
import { makeKey, makeOwner, rest, setUpInstallation } from '@/lib/terrace/testing'

setUpInstallation()

/** A new tenant with one ${one.words}. \`call\` sends it a request with a key of this role. */
async function setUp(role = 'member') {
  const owner = await makeOwner()
  const key = await makeKey(owner, role)
  const input = ${references.length > 0 ? `await withTenant(owner.tenant, async (db) => (${values}))` : values}
  const created = await rest(owner.tenant, await makeKey(owner, 'owner'), 'POST', '${path}', input)
  const call = (method, path, body?) => rest(owner.tenant, key, method, path, body)
  return { input, created, call, path: \`${path}/\${created.json.id}\` }
}

test('${withArticle(one)} is added, read, changed and deleted', async () => {
  const { input, created, call, path } = await setUp()
  expect(created).toMatchObject({ status: 201, json: input })
  expect((await call('GET', path)).json).toEqual(created.json)
  expect(await call('PATCH', path, input)).toMatchObject({ status: 200, json: input })
  expect((await call('DELETE', path)).status).toBe(204)
  expect((await call('GET', path)).status).toBe(404)
})

test('the list shows it${when(isSearched, ', and a search finds it')}', async () => {
  const { ${when(isSearched, 'input,')} created, call } = await setUp('viewer')
  const list = async (query = '') => (await call('GET', \`${path}?\${query}\`)).json.data
  expect(await list()).toContainEqual(created.json)${when(
    isSearched,
    `
  expect(await list(\`query=\${input.${title?.name}.toUpperCase()}\`)).toContainEqual(created.json)
  expect(await list('query=nothing+like+it')).toEqual([])`,
  )}
})

test('a value of the wrong type is refused, and its field is named', async () => {
  const { call, path } = await setUp()
  expect(await call('PATCH', path, { ${inputs[0]?.name}: [] })).toMatchObject({
    status: 422,
    json: { errors: [{ field: '${inputs[0]?.name}' }] },
  })
})

test('a viewer cannot change it, and another tenant cannot find it', async () => {
  const [ours, theirs] = [await setUp('viewer'), await setUp()]
  expect((await ours.call('DELETE', ours.path)).status).toBe(403)
  ${resource.id.kind === 'integer' ? `await theirs.call('DELETE', ours.path) // Each tenant counts its own ids.` : `expect((await theirs.call('DELETE', ours.path)).status).toBe(404)`}
  expect((await ours.call('GET', ours.path)).status).toBe(200)
})
`
}
