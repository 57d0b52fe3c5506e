import { isText } from '../describe-fields'
import { type Resource, targetTitle, titleCode, type UsableField } from '../resource'
import { codeFor, each, valuesName, when } from './kinds'
import { choicesName } from './operations'

const references = ({ inputs }: Resource): UsableField[] => inputs.filter(({ ref }) => ref)

/** Those whose picker can search. */
const searchable = (resource: Resource): UsableField[] =>
  references(resource).filter((field) => isText(targetTitle(field, resource.schema)))

export function actions(resource: Resource): string {
  const { one, many } = resource
  const found = searchable(resource)
  const names = [
    `create${one.pascal}`,
    `delete${one.pascal}`,
    ...found.map(choicesName),
    `update${one.pascal}`,
  ]
  return `'use server'

import { ${names.join(', ')} } from '@/lib/${many.kebab}/${many.kebab}'
import { confirming, formAction } from '@/lib/terrace/web'

export const create = formAction(create${one.pascal}, { redirect: ({ id }) => \`/${many.kebab}/\${id}\` })
export const update = formAction(update${one.pascal}, { redirect: ({ id }) => confirming(\`/${many.kebab}/\${id}\`, 'saved') })
export const remove = formAction(delete${one.pascal}, { redirect: () => confirming('/${many.kebab}', 'deleted') })
${each(found, (field) => `export const find${field.label.pascal} = formAction(${choicesName(field)}, { reply: (choices) => choices, keepsPage: true })`)}
`
}

function picker(field: UsableField, shared: string, { row, schema }: Resource): string {
  const title = targetTitle(field, schema)
  const key = `String(${row}.${field.name})`
  const related = `${row}.${field.ref?.relation}`
  const label =
    title && !title.isOptional
      ? titleCode(related, title)
      : `${when(title, `${related}.${title?.name} ?? `)}${key}`
  const isSet = title ? `${row}?.${field.ref?.relation}` : `${row}?.${field.name} != null`
  return `<Picker ${shared} choices={await load(${choicesName(field)})}
    chosen={${isSet} ? { value: ${key}, label: ${label} } : undefined} ${when(isText(title), `find={find${field.label.pascal}}`)} />`
}

function control(field: UsableField, resource: Resource): string {
  const { name, kind, label, type, isOptional } = field
  const { row, texts } = resource
  const isRequired = !isOptional && kind !== 'boolean' && field.default !== '""'
  const shared = `name="${name}" label={t('${texts}.fields.${label.camel}')} ${when(isRequired, 'required')}`
  if (field.ref) return picker(field, shared, resource)
  if (kind === 'member') return `<MemberPicker ${shared} defaultValue={${row}?.${name}} />`

  const stored = `${row}?.${name}${when(kind === 'moment', `${when(isOptional, '?')}.toISOString().slice(0, -1)`)}`
  // Only a new row gets the default.
  const start =
    field.default && !/date|moment/.test(kind)
      ? isOptional
        ? `(${row} ? ${row}.${name} : ${field.default})`
        : `${stored} ?? ${field.default}`
      : stored
  const value = start + when(isOptional, " ?? ''")
  if (kind === 'boolean' && !isOptional) return `<Checkbox ${shared} defaultChecked={${start}} />`
  if (kind !== 'boolean' && kind !== 'enum')
    return `<${codeFor(field).control} ${shared} ${when(isOptional && kind !== 'moment', "hint={t('ui.optional')}")} defaultValue={${value}} />`

  const options =
    kind === 'boolean'
      ? `<option value="true">{t('ui.yes')}</option>\n<option value="false">{t('ui.no')}</option>`
      : `{${valuesName(type)}.map((value) => (<option key={value} value={value}>{t(\`${texts}.values.${label.camel}.\${value}\`)}</option>))}`
  return `<Select ${shared} defaultValue={${kind === 'boolean' ? `String(${value})` : value}}>
    ${when(isOptional || !field.default, `<option value="">{t('ui.${isOptional ? 'none' : 'choose'}')}</option>\n`)}${options}
  </Select>`
}

export function fields(resource: Resource): string {
  const { one, many, row, inputs } = resource
  const lists = new Set(
    inputs.filter(({ kind }) => kind === 'enum').map(({ type }) => valuesName(type)),
  )
  return `
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { MemberPicker } from '@/components/member-picker'
import { Checkbox } from '@/components/ui/checkbox'
import { Field, Select, TextArea } from '@/components/ui/field'
import { Picker } from '@/components/ui/picker'
import { ${references(resource).map(choicesName).join(', ')} } from '@/lib/${many.kebab}/${many.kebab}'
import { ${[...lists, `type Shown${one.pascal}`].join(', ')} } from '@/lib/${many.kebab}/schemas'
import { load } from '@/lib/terrace/web'
import { ${searchable(resource)
    .map(({ label }) => `find${label.pascal}`)
    .join(', ')} } from './actions'

export async function ${one.pascal}Fields({ ${row} }: { ${row}?: Shown${one.pascal} }): Promise<ReactNode> {
  const t = await getTranslations()
  return (
    <>
      ${each(inputs, (field) => control(field, resource))}
    </>
  )
}
`
}

const formImports = `
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Card } from '@/components/ui/card'
import { Form, Submit } from '@/components/ui/form'
import { PageHeader } from '@/components/ui/page-header'`

export const newPage = ({ one, many, texts }: Resource): string => `${formImports}
import { pageTitle, requirePermission } from '@/lib/terrace/web'
import { create } from '../actions'
import { ${one.pascal}Fields } from '../${one.kebab}-fields'

export const generateMetadata = pageTitle('${texts}.new')

export default async function New${one.pascal}Page(): Promise<ReactNode> {
  await requirePermission('${many.camel}.write')
  const t = await getTranslations()
  return (
    <>
      <PageHeader title={t('${texts}.new')} back={{ href: '/${many.kebab}', label: t('navigation.${texts}') }} />
      <Card className="max-w-xl">
        <Form action={create}>
          <${one.pascal}Fields />
          <Submit className="justify-self-start">{t('${texts}.add')}</Submit>
        </Form>
      </Card>
    </>
  )
}
`

export const editPage = ({ one, many, texts, row, title, id }: Resource): string => `${formImports}
import { get${one.pascal} } from '@/lib/${many.kebab}/${many.kebab}'
import { versionOf } from '@/lib/terrace'
import { load, pageTitle, requirePermission } from '@/lib/terrace/web'
import { update } from '../../actions'
import { ${one.pascal}Fields } from '../../${one.kebab}-fields'

export const generateMetadata = pageTitle('${texts}.edit')

export default async function Edit${one.pascal}Page({ params }: PageProps<'/t/[tenant]/${many.kebab}/[id]/edit'>): Promise<ReactNode> {
  await requirePermission('${many.camel}.write')
  const t = await getTranslations()
  const ${row} = await load(get${one.pascal}, await params)
  return (
    <>
      <PageHeader title={t('${texts}.edit')} back={{ href: \`/${many.kebab}/\${${row}.id}\`, label: ${titleCode(row, title)} }} />
      <Card className="max-w-xl">
        <Form action={update} values={{ id: ${id.kind === 'integer' ? `String(${row}.id)` : `${row}.id`}, ifMatch: versionOf(${row}) }}>
          <${one.pascal}Fields ${row}={${row}} />
          <Submit className="justify-self-start">{t('ui.save')}</Submit>
        </Form>
      </Card>
    </>
  )
}
`
