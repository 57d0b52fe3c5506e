import { isText, personKey } from '../describe-fields'
import { type Resource, targetTitle, titleCode, type UsableField } from '../resource'
import { codeFor, each, when } from './kinds'

/** The query for a reference's picker. */
export const choicesName = ({ label }: UsableField): string => `list${label.pascal}Choices`

/** The filters of a search: one for a row's own texts, and one for each title that it refers to. */
export function searched({ fields, schema }: Resource): string[] {
  const own = fields
    .filter((field) => isText(field) && !field.ref)
    .map(({ name }) => `{ ${name}: containing(query) }`)
  const related = fields.flatMap((field) => {
    const title = targetTitle(field, schema)
    return isText(title)
      ? [`{ ${field.ref?.relation}: { ${title?.name}: containing(query) } }`]
      : []
  })
  return [...(own.length > 1 ? [`{ OR: [${own.join(', ')}] }`] : own), ...related]
}

function orderOf({ id, fields }: Resource): string {
  const has = (name: string, kind: string): boolean =>
    id.kind === 'uuid' &&
    fields.some((field) => field.name === name && field.kind === kind && !field.isOptional)
  if (has('name', 'text')) return 'byName'
  return has('createdAt', 'moment') ? 'newestFirst' : 'order'
}

function selection({ id, fields, schema }: Resource): string {
  return each([id, ...fields], (field) => {
    const title = targetTitle(field, schema)
    return `${field.name}: true,${when(title, `\n${field.ref?.relation}: { select: { ${title?.name}: true } },`)}`
  })
}

function conversion({ model, one, fields, people }: Resource): string {
  const converted = fields.flatMap((field) => {
    const { convert } = codeFor(field)
    const value = `row.${field.name}${field.isOptional ? `?.${convert} ?? null` : `.${convert}`}`
    return convert ? [`${field.name}: ${value}`] : []
  })
  const row = `Models.${model.name}GetPayload<{ select: typeof select }>`
  if (people.length > 0) {
    const named = people.map(
      (field) => `${personKey(field)}: people.get(row.${field.name}) ?? null`,
    )
    return `type Row = ${row}

    /** Looks up everyone whom these rows name, in one query. */
    async function showing(members: Members, rows: Row[]): Promise<(row: Row) => Shown${one.pascal}> {
      const people = await members.find(rows.flatMap((row) => [${people.map(({ name }) => `row.${name}`).join(', ')}]))
      return (row) => ({ ...row, ${[...converted, ...named].join(', ')} })
    }

    async function show(members: Members, row: Row): Promise<Shown${one.pascal}> {
      return (await showing(members, [row]))(row)
    }`
  }
  return when(
    converted.length,
    `function show(row: ${row}): Shown${one.pascal} {
      return { ...row, ${converted.join(', ')} }
    }`,
  )
}

/** Faults that the database would find too, but could not show beside their field. */
function checks({ delegate, inputs }: Resource): string[] {
  return inputs.flatMap(({ name, kind, ref, attributes }) => {
    const given = `data.${name} != null`
    const unknown = `if (${given} && !(await db.${ref?.delegate}.count({ where: { ${ref?.key}: data.${name} } })))
      return failField('${name}', 'input.unknownRecord')`
    const taken = `if (${given} && (await db.${delegate}.count({ where: { ${name}: data.${name}, NOT: { id } } })))
      return failField('${name}', 'input.taken')`
    const stranger = `// Someone who has left may stay where they already are.
    if (${given} && !(await members.isActive(data.${name})) && !(id && (await db.${delegate}.count({ where: { id, ${name}: data.${name} } }))))
      return failField('${name}', 'input.unknownMember')`
    return [
      when(ref, unknown),
      when(kind === 'member', stranger),
      when(/@unique\b/.test(attributes), taken),
    ].filter(Boolean)
  })
}

function choices(field: UsableField, { many, schema }: Resource): string {
  const { delegate, key = 'id' } = field.ref ?? {}
  const title = targetTitle(field, schema)
  return `
export const ${choicesName(field)} = tenantQuery({
  permission: '${many.camel}.write',
  input: ${isText(title) ? "z.object({ query: text(200).default('') })" : 'noInput'},
  async run({ db }${when(isText(title), ', { query }')}) {
    const rows = await db.${delegate}.findMany({
      ${when(isText(title), `where: query ? { ${title?.name}: containing(query) } : {},\n`)}orderBy: { ${title ? `${title.name}: 'asc'` : `${key}: 'desc'`} },
      take: 100,
    })
    return ok(rows.map((row) => ({ value: String(row.${key}), label: ${titleCode('row', title, key)} })))
  },
})`
}

export function operations(resource: Resource): string {
  const { one, many, delegate, row, subject, id, title, inputs, people } = resource
  const [order, filters, faults, show] = [
    orderOf(resource),
    searched(resource),
    checks(resource),
    conversion(resource),
  ]
  const members = when(people.length, ', members')
  const shown = (value: string): string =>
    members ? `await show(members, ${value})` : show ? `show(${value})` : value
  const needsId = members || faults.some((code) => code.includes('NOT: { id }'))
  const check = (args: string): string =>
    when(faults.length, `const checked = await check(${args})\nif (!checked.ok) return checked\n`)
  const recorded = (action: string, value: string): string =>
    `await record('${subject}.${action}', { id: ${value}.id, name: ${titleCode(value, title)} })`

  return `
import { z } from 'zod'
import { ${when(id.kind === 'uuid', 'byId,')} byName, containing, fail, failField, inIdOrder, mapPage, type Members, type Models, newestFirst, noInput, ok, type Result, resultOf, type TenantDb, tenantOperation, tenantQuery, text } from '@/lib/terrace'
import { ${when(id.kind !== 'uuid', 'byId,')} ${one.camel}Input, type Shown${one.pascal} } from './schemas'

const select = {
  ${selection(resource)}
} as const

${when(order === 'order', `const order = inIdOrder(${id.kind === 'integer' ? 'z.int32()' : 'byId.shape.id'})`)}

${show}

${when(
  faults.length,
  `async function check(db: TenantDb${when(members, ', members: Members')}, data: Partial<z.output<typeof ${one.camel}Input>>${when(needsId, `, id?: ${id.kind === 'integer' ? 'number' : 'string'}`)}): Promise<Result> {
    ${faults.join('\n')}
    return ok()
  }`,
)}

export const list${many.pascal} = tenantQuery({
  permission: '${many.camel}.read',
  input: z.object(${filters.length > 0 ? `{ ...${order}.input, query: text(200).default('') }` : `${order}.input`}),
  async run({ db${members} }, ${filters.length > 0 ? '{ query, ...input }' : 'input'}) {
    ${when(filters.length, `const anyOf: Models.${resource.model.name}WhereInput[] = query ? [${filters.join(', ')}] : []`)}
    const page = await ${order}.page(input, (window) =>
      db.${delegate}.findMany({ ...window, select }),${when(filters.length, ' { anyOf },')}
    )
    return ok(${show ? `mapPage(page, ${members ? 'await showing(members, page.data)' : 'show'})` : 'page'})
  },
})

export const get${one.pascal} = tenantQuery({
  permission: '${many.camel}.read',
  input: byId,
  async run({ db${members} }, { id }) {
    const ${row} = await db.${delegate}.findUnique({ where: { id }, select })
    return ${row} ? ok(${shown(row)}) : fail('notFound')
  },
})

export const create${one.pascal} = tenantOperation({
  permission: '${many.camel}.write',
  input: ${one.camel}Input,
  async run({ db${members}, record }, data) {
    ${check(`db${members}, data`)}const created = await resultOf(db.${delegate}.create({ data, select }))
    if (!created.ok) return created
    ${recorded('created', 'created.value')}
    return ok(${shown('created.value')})
  },
})

export const update${one.pascal} = tenantOperation({
  permission: '${many.camel}.write',
  edits: get${one.pascal},
  input: ${one.camel}Input.partial().extend(byId.shape),
  async run({ db${members}, record }, { id, ...data }) {
    ${check(`db${members}, data${when(needsId, ', id')}`)}const updated = await resultOf(db.${delegate}.update({ where: { id }, data, select }))
    if (!updated.ok) return updated
    ${recorded('updated', 'updated.value')}
    return ok(${shown('updated.value')})
  },
})

export const delete${one.pascal} = tenantOperation({
  permission: '${many.camel}.write',
  edits: get${one.pascal},
  input: byId,
  async run({ db, record }, { id }) {
    const deleted = await resultOf(db.${delegate}.delete({ where: { id }, select }))
    if (!deleted.ok) return deleted
    ${recorded('deleted', 'deleted.value')}
    return ok()
  },
})
${each(
  inputs.filter(({ ref }) => ref),
  (field) => choices(field, resource),
)}
`
}
