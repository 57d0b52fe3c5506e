import { expect, test } from 'vitest'
import { makeApp, setUpFolders } from '@/tests/upgrade/apps'

const newFolder = setUpFolders()

/** Whole lock files, so that npm has nothing to ask a registry. */
function needing(versions, rest = {}) {
  const entries = Object.entries(versions)
  const dependencies = Object.fromEntries(entries.map(([name, version]) => [name, `^${version}`]))
  const packages = entries.map(([name, version]) => [
    `node_modules/${name}`,
    { version, license: 'MIT' },
  ])
  return {
    'package.json': { name: 'terrace', scripts: { dev: 'old' }, dependencies, ...rest },
    'package-lock.json': {
      lockfileVersion: 3,
      packages: { '': { dependencies }, ...Object.fromEntries(packages) },
    },
  }
}

test("the adopter's name, scripts and packages are kept, and the lock file agrees", () => {
  const old = { clsx: '1.0.0', fflate: '0.8.0', pino: '9.0.0', uqr: '0.1.0' }
  const app = makeApp(newFolder(), needing(old))
  app.commit({
    ...needing(
      { ...old, ms: '2.1.3', pino: '9.2.0' },
      { name: 'mine', scripts: { dev: 'old', deploy: 'mine' } },
    ),
    'lib/mine/zip.ts': "import { zip } from 'fflate/node'\n",
  })
  const next = { clsx: '2.0.0', negotiator: '1.0.0', pino: '9.1.0' }
  expect(app.upgrade(needing(next, { scripts: { dev: 'new' } }))).toMatchObject({
    keptPackages: ['fflate'],
    failed: false,
  })

  const wanted = needing(
    { clsx: '2.0.0', fflate: '0.8.0', ms: '2.1.3', negotiator: '1.0.0', pino: '9.2.0' },
    { name: 'mine', scripts: { dev: 'new', deploy: 'mine' } },
  )
  expect(app.read('package.json')).toBe(`${JSON.stringify(wanted['package.json'], null, 2)}\n`)
  const { packages } = wanted['package-lock.json']
  expect(JSON.parse(app.read('package-lock.json')).packages).toEqual({
    ...packages,
    '': { name: 'mine', ...packages[''] },
  })
})

test('a script that both have changed is marked, and the lock file is left for npm install', () => {
  const app = makeApp(newFolder(), needing({}))
  app.commit(needing({}, { scripts: { dev: 'mine' } }))
  const { text, failed } = app.upgrade(needing({ ms: '2.1.3' }, { scripts: { dev: 'new' } }))
  expect([text, failed]).toEqual([expect.stringContaining('npm install'), true])
  expect(app.read('package.json')).toMatch(/<{7} yours\n +"dev": "mine"\n[^]*"new"\n>{7}[^]*"ms"/)
})
