import { personKey } from '../describe-fields'
import { type Resource, targetPage, targetTitle, titleCode, type UsableField } from '../resource'
import { codeFor, each, when } from './kinds'
import { searched } from './operations'

/** More would not fit beside the title. */
const MAX_COLUMNS = 4

/** What a row belongs to, and its state, tell most in a list. */
const columnRank = ({ ref, kind, isOptional }: UsableField): number =>
  ref && !isOptional ? 0 : kind === 'enum' ? 1 : 2

const heading = ({ label }: UsableField, { texts }: Resource): string =>
  `t('${texts}.fields.${label.camel}')`

function shown(field: UsableField, { row, texts, schema }: Resource): string {
  if (field.kind === 'member') {
    const person = `${row}.${personKey(field)}`
    return `${person}?.isActive === false ? t('ui.formerMember', { name: ${person}.name }) : ${person}?.name`
  }
  const title = targetTitle(field, schema)
  if (title) return `${row}.${field.ref?.relation}${when(field.isOptional, '?')}.${title.name}`
  const value = `${row}.${field.name}`
  const code = codeFor(field).show(value, `${texts}.values.${field.label.camel}`)
  return field.isOptional && code !== value ? `${value} === null ? null : ${code}` : code
}

function fact(field: UsableField, resource: Resource): string {
  const [page, code] = [targetPage(field, resource), shown(field, resource)]
  if (!page) return code
  const key = `${resource.row}.${field.name}`
  const link = `<Link href={\`${page}/\${${key}}\`} className="link">{${code}}</Link>`
  return field.isOptional ? `${key} === null ? null : ${link}` : link
}

function column(field: UsableField, index: number, resource: Resource): string {
  const code = shown(field, resource)
  const mayBeLong = field.kind === 'text' || field.kind === 'member' || field.ref
  return `{
    heading: ${heading(field, resource)},${when(!field.ref && /integer|float|decimal/.test(field.kind), '\nend: true,')}${when(index > 0, '\nwideOnly: true,')}
    cell: (${resource.row}) => ${mayBeLong ? `<div className="max-w-32 truncate sm:max-w-48">{${code}}</div>` : code},
  },`
}

export function listPage(resource: Resource): string {
  const { many, texts, row, title, inputs } = resource
  const hasSearch = searched(resource).length > 0
  const columns = inputs
    .filter(({ name, kind }) => name !== title?.name && kind !== 'longtext')
    .sort((a, b) => columnRank(a) - columnRank(b))
    .slice(0, MAX_COLUMNS)
  const none = `<EmptyState icon={Folder} title={t('${texts}.empty.title')} text={t(canWrite ? '${texts}.empty.text' : '${texts}.empty.readOnly')} />`
  const noMatch = `<EmptyState icon={SearchX} title={t('${texts}.noMatch.title')} text={t('${texts}.noMatch.text')} />`
  return `
import { Folder, Plus, SearchX } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Amount } from '@/components/ui/amount'
import { Card } from '@/components/ui/card'
import { EmptyState } from '@/components/ui/empty-state'
import { ButtonLink, Link } from '@/components/ui/link'
import { PageHeader } from '@/components/ui/page-header'
import { Pager } from '@/components/ui/pager'
import { SearchForm } from '@/components/ui/search-form'
import { Table } from '@/components/ui/table'
import { Day, Moment } from '@/components/ui/time'
import { list${many.pascal} } from '@/lib/${many.kebab}/${many.kebab}'
import { can, load, pageTitle, readQuery } from '@/lib/terrace/web'

export const generateMetadata = pageTitle('navigation.${texts}')

export default async function ${many.pascal}Page({ searchParams }: PageProps<'/t/[tenant]/${many.kebab}'>): Promise<ReactNode> {
  const t = await getTranslations()
  const query = await readQuery(searchParams)
  const page = await load(list${many.pascal}, query)
  const canWrite = await can('${many.camel}.write')

  const empty = ${hasSearch ? `query.query ? ${noMatch} : ${none}` : none}
  return (
    <>
      <PageHeader title={t('navigation.${texts}')}>
        {canWrite && (
          <ButtonLink href="/${many.kebab}/new" variant="primary">
            <Plus aria-hidden />
            {t('${texts}.new')}
          </ButtonLink>
        )}
      </PageHeader>${when(hasSearch, `\n<SearchForm label={t('${texts}.search')} query={query.query} />`)}
      <Card flush>
        {page.data.length === 0 ? empty : (
          <Table
            rows={page.data}
            columns={[
              {
                heading: t('${texts}.${title ? `fields.${title.label.camel}` : 'one'}'),
                grow: true,
                cell: (${row}) => (
                  <Link href={\`/${many.kebab}/\${${row}.id}\`} className="line-clamp-2 font-medium hover:underline">
                    {${titleCode(row, title)}}
                  </Link>
                ),
              },
              ${each(columns, (field, index) => column(field, index, resource))}
            ]}
          />
        )}
        <Pager page={page} query={query} />
      </Card>
    </>
  )
}
`
}

export function rowPage(resource: Resource): string {
  const { one, many, texts, row, title, fields, id } = resource
  const facts = fields.filter(({ name, kind }) => name !== title?.name && kind !== 'longtext')
  const longText = (field: UsableField): string => `{${row}.${field.name} && (
    <Card title={${heading(field, resource)}}>
      <p className="wrap-anywhere whitespace-pre-line">{${row}.${field.name}}</p>
    </Card>
  )}`
  return `
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Amount } from '@/components/ui/amount'
import { Card } from '@/components/ui/card'
import { DialogForm } from '@/components/ui/dialog-form'
import { Facts } from '@/components/ui/facts'
import { ButtonLink, Link } from '@/components/ui/link'
import { PageHeader } from '@/components/ui/page-header'
import { Day, Moment } from '@/components/ui/time'
import { get${one.pascal} } from '@/lib/${many.kebab}/${many.kebab}'
import { can, load, pageTitle } from '@/lib/terrace/web'
import { remove } from '../actions'

export const generateMetadata = pageTitle('${texts}.one')

export default async function ${one.pascal}Page({ params }: PageProps<'/t/[tenant]/${many.kebab}/[id]'>): Promise<ReactNode> {
  const t = await getTranslations()
  const ${row} = await load(get${one.pascal}, await params)
  const name = ${title?.kind === 'longtext' ? `(${titleCode(row, title)}).slice(0, 80)` : titleCode(row, title)}
  return (
    <>
      <PageHeader title={name} back={{ href: '/${many.kebab}', label: t('navigation.${texts}') }}>
        {(await can('${many.camel}.write')) && (
          <>
            <DialogForm action={remove} values={{ id: ${id.kind === 'integer' ? `String(${row}.id)` : `${row}.id`} }} destructive
              title={t('${texts}.delete.title')} text={t('${texts}.delete.text', { name })} submit={t('${texts}.delete.submit')}>
              {t('ui.delete')}
            </DialogForm>
            <ButtonLink href={\`/${many.kebab}/\${${row}.id}/edit\`}>{t('ui.edit')}</ButtonLink>
          </>
        )}
      </PageHeader>${when(facts.length, `\n<Card><Facts facts={{\n${each(facts, (field) => `[${heading(field, resource)}]: ${fact(field, resource)},`)}\n}} /></Card>`)}
      ${each(
        fields.filter(({ kind }) => kind === 'longtext'),
        longText,
      )}
    </>
  )
}
`
}
