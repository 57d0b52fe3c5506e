// Finds the operations and their cases, so that a new one needs no entry in any list.

import { valueOf } from '../support/factories'
import * as platformCases from './cases'

const exportsOf = (modules) => Object.values(modules).flatMap((module) => Object.entries(module))

export const platformExports = exportsOf(
  import.meta.glob(['../../lib/terrace/*/*/**/*.ts', '!**/*.test.ts', '!**/foundation/**'], {
    eager: true,
  }),
)
export const productExports = exportsOf(
  import.meta.glob(['../../lib/**/*.ts', '!**/*.test.ts', '!../../lib/{terrace,db/generated}/**'], {
    eager: true,
  }),
)
export const productFiles = Object.values(import.meta.glob('./*.cases.ts', { eager: true }))

function withCases(exported, cases) {
  return exported
    .filter(([, value]) => typeof value === 'function' && value.permission)
    .map(([name, operation]) => ({ name, operation, ...cases[name] }))
}

export const productCases = Object.assign({}, ...productFiles.map(({ cases }) => cases))
export const platformOperations = withCases(platformExports, platformCases.cases)
export const productOperations = withCases(productExports, productCases)

/** Makes things in the owner's tenant. `made` collects their ids. */
export function maker(owner) {
  const make = { made: [] }
  async function run(operation, input) {
    const { id } = valueOf(await operation(owner, input))
    make.made.push(id)
    return id
  }
  for (const { things } of [platformCases, ...productFiles])
    Object.assign(make, things?.({ owner, run, make, made: make.made }))
  return make
}
