import pluralize from 'pluralize'

/** One name in each spelling that code needs, like `timeEntry`, `TimeEntry` and `time entry`. */
export type Name = Record<'camel' | 'pascal' | 'kebab' | 'snake' | 'words' | 'title', string>

const upperFirst = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)

export const lowerFirst = (text: string): string => text.charAt(0).toLowerCase() + text.slice(1)

export function nameOf(typed: string): Name {
  const parts = typed.match(/[A-Z]+\d*(?![a-z])|[A-Z]?[a-z\d]+/g) ?? [typed]
  const words = parts.map((word) => word.toLowerCase())
  const pascal = words.map(upperFirst).join('')
  return {
    pascal,
    camel: lowerFirst(pascal),
    kebab: words.join('-'),
    snake: words.join('_'),
    words: words.join(' '),
    title: upperFirst(words.join(' ')),
  }
}

export const pluralOf = ({ words }: Name): Name => nameOf(pluralize(words))

export const withArticle = ({ words }: Name): string =>
  `${/^([aeio]|u(?![ns][ie]))/.test(words) ? 'an' : 'a'} ${words}`

/** Whether it can name a model or a field, once its words are joined. */
export const isName = (typed: string): boolean => /^[a-z][\w -]{0,39}$/i.test(typed)
