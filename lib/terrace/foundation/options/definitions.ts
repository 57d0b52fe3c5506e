import { options as productOptions } from '@/config/options'
import type { Option } from './option'
import { platformOptions } from './platform-options'

export const options = { ...platformOptions, ...productOptions }

export type OptionName = keyof typeof options

export type Options = { [Name in OptionName]: (typeof options)[Name]['default'] }

export const optionNames = Object.keys(options) as OptionName[]

export function optionOf(name: OptionName): Option {
  return options[name]
}
