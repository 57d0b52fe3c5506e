import { expect, test } from 'vitest'
import de from '@/lib/terrace/messages/de.json'
import en from '@/lib/terrace/messages/en.json'
import fr from '@/lib/terrace/messages/fr.json'
import { browserLocales, chooseLocale } from './languages'
import { missingFrom, overlay } from './text-tree'

test.each([
  [['fr', 'de'], 'en-GB', 'fr'],
  [[null, 'de'], 'en-GB, de-ch;q=0.5', 'de-CH'],
  [[null, null], 'es, fr-CA;q=0.8, en;q=0.9', 'en'],
  [[null, null], 'es, *', 'en'],
  [['gone'], ';;=,\u0000', 'en'],
])('the choices %j and the browser’s %j give %s', (chosen, header, locale) => {
  expect(chooseLocale(chosen, browserLocales(header))).toBe(locale)
})

test('texts are laid over others key by key, and those that are lacking are named', () => {
  const [base, top] = [{ a: { b: 'B', c: 'C' } }, { a: { b: 'Be' }, d: 'De' }]
  expect(overlay(base, top)).toEqual({ a: { b: 'Be', c: 'C' }, d: 'De' })
  expect(missingFrom(top, base)).toEqual(['a.c'])
})

test.each([de, fr])('the platform’s own texts are all translated', (translation) => {
  expect([missingFrom(translation, en), missingFrom(en, translation)]).toEqual([[], []])
})
