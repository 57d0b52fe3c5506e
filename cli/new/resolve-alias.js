// tsx ignores the paths in tsconfig.json for a package under node_modules.
const root = new URL('../../', import.meta.url).href

/** @type {import('node:module').ResolveHook} */
export const resolve = (specifier, context, next) =>
  next(specifier.startsWith('@/') ? root + specifier.slice(2) : specifier, context)
