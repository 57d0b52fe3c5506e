// The code for each kind of field.
import type { Kind } from '../describe-fields'
import { nameOf } from '../names'
import type { UsableField } from '../resource'

type Code = {
  /** Schemas for what comes in, and what goes out. */
  input: string
  output: string
  /** Turns Prisma's value into that of `output`, like `toFixed()`. */
  convert?: string
  /** The form's component, with the props that it needs. */
  control: string
  /** Shows a value. `text` is the start of the keys of an enum's texts. */
  show: (value: string, text: string) => string
  /** As a request would send it, and get it back. */
  example: string
}

const asItIs = (value: string): string => value

function codeByKind({ sizes, values, attributes, label, type }: UsableField): Record<Kind, Code> {
  const [digits = 65, places = sizes.length > 0 ? 0 : 30] = sizes
  const length = sizes[0] ?? 200
  const example = `'${`Example ${label.words}`.slice(0, length).trim()}'`
  const range = attributes.includes('@db.SmallInt') ? '-32_768, 32_767' : ''
  const number = (value: string): string => `<Amount value={${value}} />`
  return {
    text: {
      input: `line(${length})`,
      output: 'z.string()',
      control: 'Field autoComplete="off"',
      show: asItIs,
      example,
    },
    longtext: {
      input: 'longText(20_000)',
      output: 'z.string()',
      control: 'TextArea rows={5}',
      show: asItIs,
      example,
    },
    uuid: {
      input: 'id',
      output: 'uuid',
      control: 'Field autoComplete="off"',
      show: asItIs,
      example: "'0190a000-0000-7000-8000-000000000000'",
    },
    member: {
      input: 'id',
      output: 'uuid',
      control: 'MemberPicker',
      show: asItIs,
      example: 'owner.actor.memberId',
    },
    integer: {
      input: `integer(${range})`,
      output: 'z.int()',
      control: 'Field inputMode="numeric"',
      show: asItIs,
      example: '7',
    },
    float: {
      input: 'float',
      output: 'z.number()',
      control: 'Field inputMode="decimal"',
      show: number,
      example: '0.5',
    },
    decimal: {
      input: `decimal(${digits}, ${places})`,
      output: "z.string().describe('An exact decimal, like 1250.5')",
      convert: 'toFixed()',
      control: 'Field inputMode="decimal"',
      show: number,
      example: places > 0 ? "'0.5'" : "'7'",
    },
    boolean: {
      input: 'yesOrNo',
      output: 'z.boolean()',
      control: 'Checkbox',
      show: (value) => `t(${value} ? 'ui.yes' : 'ui.no')`,
      example: 'true',
    },
    date: {
      input: 'anyDay',
      output: "z.string().meta({ format: 'date' })",
      convert: 'toISOString().slice(0, 10)',
      control: 'Field type="date"',
      show: (value) => `<Day value={${value}} />`,
      example: "'2030-01-31'",
    },
    moment: {
      input: 'moment',
      output: 'z.date()',
      control: `Field type="datetime-local" step="any" hint={t('ui.inUtc')}`,
      show: (value) => `<Moment value={${value}} />`,
      example: "'2030-01-31T09:30:00.000Z'",
    },
    enum: {
      input: `z.enum(${valuesName(type)})`,
      output: `z.enum(${valuesName(type)})`,
      control: 'Select',
      show: (value, text) => `t(\`${text}.\${${value}}\`)`,
      example: `'${values[0]}'`,
    },
  }
}

/** The constant that lists an enum's values. */
export const valuesName = (type: string): string => `${nameOf(type).camel}Values`

export const codeFor = (field: UsableField): Code => codeByKind(field)[field.kind]

/** Code that is left out unless the condition holds. */
export const when = (condition: unknown, code: string): string => (condition ? code : '')

/** Code for each item, on lines of their own. */
export const each = <T>(items: T[], code: (item: T, index: number) => string): string =>
  items.map(code).join('\n')
