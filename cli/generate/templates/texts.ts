import type { Tree } from '@/lib/terrace/foundation/i18n/text-tree'
import { nameOf } from '../names'
import type { Resource, UsableField } from '../resource'

const labelOf = ({ name, label }: UsableField): string =>
  name === 'createdAt' ? 'Added' : label.title

/** What is added to messages/en.json. */
export function texts({ one, many, texts, subject, fields }: Resource): Tree {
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
        text: '{name} will be deleted for good.',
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
