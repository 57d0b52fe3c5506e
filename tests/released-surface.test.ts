// Every import path and name that a release offered still works, for the compiler and at run time.

import { readFileSync } from 'node:fs'
import ts from 'typescript'
import { expect, test, vi } from 'vitest'
import { importResolver, readTsconfig } from '@/scripts/imports/project'

vi.mock('next-auth', () => ({ default: () => ({}) })) // It loads only inside Next.

const surface = readFileSync('tests/released-surface.txt', 'utf8')
  .split('\n')
  .filter((line) => line.startsWith('@/'))
  .map((line) => line.split(/:? /))
  .map(([path, ...names]) => ({ path, names }))

const resolveImport = importResolver()
const files = surface.flatMap(({ path }) => resolveImport(path) ?? [])

// Names are enough here, so packages are not read.
const options = { ...readTsconfig().options, noLib: true, types: [] }
const host = ts.createCompilerHost(options)
const program = ts.createProgram(files, options, {
  ...host,
  fileExists: (path) => !path.includes('node_modules') && host.fileExists(path),
})
const checker = program.getTypeChecker()

test.each(surface)('$path', async ({ path, names }) => {
  const file = program.getSourceFile(resolveImport(path) ?? path)
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(file))
  expect(exported.map(({ name }) => name)).toEqual(expect.arrayContaining(names))

  const isValue = (symbol) =>
    !symbol.declarations.some(ts.isTypeOnlyExportDeclaration) &&
    (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).flags &
      ts.SymbolFlags.Value
  const values = exported.filter((symbol) => names.includes(symbol.name) && isValue(symbol))
  const loaded = await import(/* @vite-ignore */ resolveImport(path))
  expect(values.map(({ name }) => name).filter((name) => loaded[name] === undefined)).toEqual([])
})

test("no released path hides a file of the adopter's", () => {
  const hiding = Object.entries(options.paths).filter(
    ([name, [first]]) => first !== name.replace('@', '.'),
  )
  expect(hiding).toEqual([])
})

test('renamed fields are still there under their released names', async () => {
  const { accountOperation } = await import('@/lib/operations/visitor-operation')
  const { noInput } = await import('@/lib/operations/fields')
  const session = { id: 'a', account: { id: 'b' } }
  const operation = accountOperation({
    input: noInput,
    run: async ({ signIn, address }) => ({ signIn, address }),
  })
  expect(await operation({ session, ip: '192.0.2.1' })).toEqual({
    signIn: session,
    address: '192.0.2.1',
  })
})

test('a strategy gets the IP address under both names, whichever it was given under', async () => {
  const { routeRequest } = await import('@/lib/tenancy/route-request')
  const { addressRange } = await import('@/lib/tenancy/strategies/by-request')
  const { strategies } = await import('@/config/tenancy/strategies')
  const byAddress = { name: 'own', find: ({ address }) => ({ kind: 'slug', value: address }) }
  strategies.splice(0, Infinity, addressRange({ '192.0.2.0/24': 'acme' }), byAddress)

  for (const name of ['ip', 'address']) {
    const url = new URL('https://example.test')
    const { candidates } = await routeRequest({ url, headers: new Headers(), [name]: '192.0.2.1' })
    expect(candidates.map(({ value }) => value)).toEqual(['acme', '192.0.2.1'])
  }
})
