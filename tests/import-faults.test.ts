import { expect, test } from 'vitest'
import { importFaults } from '@/scripts/imports/import-faults'

/** `a > b` is an import of a value, and `a ~ b` one of a type. `:` stands for lib/terrace/. */
const faultsOf = (lines) =>
  importFaults(
    lines.map((line) => {
      const [from, kind, to] = line.replaceAll(':', 'lib/terrace/').split(' ')
      return { from, to, loadsAtOnce: kind === '>' }
    }),
  )

test.each([
  [/higher layer/, [':kernel/a/x.ts ~ :identity/b/y.ts']],
  [/above all layers/, [':kernel/a/x.ts > :index.ts']],
  [/above all layers/, [':transport/a/x.ts > lib/shop/y.ts']],
  [/from product\(\)/, [':kernel/a/x.ts ~ config/meters.ts']],
  [
    /x.ts -> .*y.ts -> .*x.ts/,
    [':kernel/a/x.ts > :kernel/a/y.ts', ':kernel/a/y.ts ~ :kernel/a/x.ts'],
  ],
  [/a -> .*b -> .*a$/, [':kernel/a/x.ts > :kernel/b/y.ts', ':kernel/b/z.ts ~ :kernel/a/w.ts']],
  [
    /cycle.*plans/,
    [
      ':kernel/a/x.ts > config/plans.ts',
      'config/plans.ts > :index.ts',
      ':index.ts > :kernel/a/x.ts',
    ],
  ],
])('finds %s', (fault, lines) => {
  expect(faultsOf(lines)).toEqual([expect.stringMatching(fault)])
})

test('lets imports run down, settings name types, and the product do as it likes', () => {
  const lines = [
    ...[':transport/a/x.ts > :kernel/b/y.ts', ':transport/product/x.ts > config/meters.ts'],
    ...[':kernel/b/y.ts > config/plans.ts', 'config/plans.ts ~ :kernel/b/y.ts'],
    ...['lib/shop/x.ts > lib/shop/y.ts', 'lib/shop/y.ts > lib/shop/x.ts'],
  ]
  expect(faultsOf(lines)).toEqual([])
})
