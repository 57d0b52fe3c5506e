import type { Tree } from '@/lib/terrace/foundation/i18n/text-tree'
import { nameOf, pluralOf } from '../names'
import { cascadesTo, type Resource, type UsableField } from '../resource'

const labelOf = ({ name, label }: UsableField): string =>
  name === 'createdAt' ? 'Added' : label.title

/** What is added to messages/en.json. */
export function texts(resource: Resource): Tree {
  const { one, many, texts, subject, fields } = resource
  const lost = cascadesTo(resource).map(({ name }) => pluralOf(nameOf(name)).words)
  const values = fields
    .filter(({ kind }) => kind === 'enum')
    .map(({ label, values }) => [
      label.camel,
      Object.fromEntries(values.map((value) => [value, nameOf(value).title])),
    ])
  return {
    navigation: { [texts]: many.title },
    [texts]: {
      one: one.title,
      new: `New ${one.words}`,
      add: `Add ${one.words}`,
      edit: `Edit ${one.words}`,
      search: `Search ${many.words}`,
      fields: Object.fromEntries(fields.map((field) => [field.label.camel, labelOf(field)])),
      ...(values.length > 0 && { values: Object.fromEntries(values) as Tree }),
      empty: {
        title: `No ${many.words} yet`,
        text: 'Add the first one.',
        readOnly: 'They show here once a colleague adds them.',
      },
      noMatch: { title: `No ${one.words} matches`, text: 'Try other words.' },
      delete: {
        title: `Delete this ${one.words}?`,
        text: `{name} will be deleted for good${lost.length > 0 ? `, with its ${new Intl.ListFormat('en').format(lost)}` : ''}.`,
        submit: `Delete ${one.words}`,
      },
    },
    audit: {
      [subject]: {
        created: `Added the ${one.words} {name}`,
        updated: `Changed the ${one.words} {name}`,
        deleted: `Deleted the ${one.words} {name}`,
      },
    },
    auditLog: { subjects: { [subject]: many.title } },
  }
}
