import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { isName, type Name, nameOf } from './names'

const spellings = {
  text: ['string'],
  longtext: ['paragraphs'],
  integer: ['int'],
  decimal: [],
  boolean: ['bool'],
  date: [],
  member: [],
  enum: [],
  ref: ['reference'],
}

export type Type = keyof typeof spellings

/** A field as it is typed, like `status:enum=open,done?`. */
export type WantedField = {
  name: Name
  type: Type
  isOptional: boolean
  /** An enum's values, or the model that it refers to. */
  values: string[]
}

/** Every model gets the first two, and the pooled schema has the third. */
const RESERVED = ['id', 'createdAt', 'dataKey', 'ifMatch']

/** Its column holds an id, and is named so: `assignee` is stored as `assigneeId`. */
export const holdsId = (type: Type): boolean => type === 'ref' || type === 'member'

function parseField(typed: string): WantedField {
  function refuse(reason: string): never {
    throw new SetupError(`The field "${typed}" ${reason}`)
  }
  const [, word = '', spelt = 'text', list] =
    /^([^:]*)(?::([^=]*)(?:=(.*))?)?$/.exec(typed.replace('?', '')) ?? []
  const plain = spelt.toLowerCase().replace(/[ _-]/g, '')
  const types = Object.keys(spellings) as Type[]
  const type = types.find((each) => [each, ...spellings[each]].includes(plain))
  const values = list?.split(',').map((value) => value.trim()) ?? []

  if (!isName(word)) refuse('needs a name of up to 40 letters and digits, like dueOn:date.')
  if (!type) refuse(`has no known type. There are: ${types.join(', ')}.`)
  if (type === 'ref' && values.length !== 1) refuse('must name one model, like client:ref=Client.')
  if (type === 'enum' && !(list && values.every((value) => /^[a-z]\w{0,39}$/i.test(value))))
    refuse('needs values that begin with a letter and have no hyphen, like enum=open,in_progress.')
  if (new Set(values).size < values.length) refuse('has a value twice.')
  if (type !== 'enum' && type !== 'ref' && list !== undefined) refuse('takes no "=".')

  const name = nameOf(holdsId(type) ? word.replace(/(?<=.)(Id|[_-]id)$/, '') : word)
  if (RESERVED.includes(name.camel) || name.camel in Object.prototype)
    refuse(`has a name that is reserved. Every model gets id and createdAt.`)
  return { name, type, isOptional: typed.includes('?'), values }
}

export function parseFields(typed: string[]): WantedField[] {
  const fields = typed.map(parseField)
  const names = fields.flatMap(({ name, type }) =>
    holdsId(type) ? [name.camel, `${name.camel}Id`] : [name.camel],
  )
  const twice = names.find((name, index) => names.indexOf(name) !== index)
  if (twice) throw new SetupError(`There are two fields named ${twice}.`)
  return fields
}
