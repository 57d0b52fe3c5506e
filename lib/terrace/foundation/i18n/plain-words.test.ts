import { expect, test } from 'vitest'
import de from '@/lib/terrace/messages/de.json'
import en from '@/lib/terrace/messages/en.json'
import fr from '@/lib/terrace/messages/fr.json'
import sampleDe from '@/messages/de.json' // sample
import sampleEn from '@/messages/en.json' // sample
import sampleFr from '@/messages/fr.json' // sample

const INTERNALS =
  /sch[eé]ma|shard|\btenant|pool|isolat|migrat|provision|\bslug|\blevel|control plane|CREATEDB|version (\d|\{)/i
const internalsIn = {
  en: /\b(rows|tables)\b.*\bshared\b/i,
  de: /Mandant|Stufe|Ebene|gemeinsamen Tabellen/i,
  fr: /locataire|niveau|tables partagées/i,
}

/** What only the console, the command line and the operators' own log show. */
const FOR_OPERATORS = new RegExp(
  [
    /^(audit\.|errors\.)?operator\./,
    /^errors\.(archive|drain|move|restored|seed)\./,
    /^restore\./,
    /^errors\.shard\.(?!noRegion)/,
    /^errors\.tenant\.(unknown|notDeleted|parentPaused)$/,
    /^site\.version$/, // Of the terms, which people accept by it.
    /^ui\.done\.(tenantCreated|purged)$/,
  ]
    .map(({ source }) => source)
    .join('|'),
)

const textsOf = (tree, path = []) =>
  Object.entries(tree).flatMap(([key, value]) =>
    typeof value === 'string'
      ? [[[...path, key].join('.'), value]]
      : textsOf(value, [...path, key]),
  )

test.each([
  ['en', en],
  ['de', de],
  ['fr', fr],
  ['en', sampleEn], // sample
  ['de', sampleDe], // sample
  ['fr', sampleFr], // sample
])('customers read nothing of schemas, levels or versions in %s', (language, messages) => {
  const found = textsOf(messages).filter(([key, text]) => {
    // Without the names of arguments, which nobody reads.
    const words = text.replace(/\{\s*\w+\s*(?=[,}])/g, '{')
    return !FOR_OPERATORS.test(key) && (INTERNALS.test(words) || internalsIn[language].test(words))
  })
  expect(found).toEqual([])
})
