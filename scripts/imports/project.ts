import { resolve } from 'node:path'
import ts from 'typescript'

export function readTsconfig(): ts.ParsedCommandLine {
  const config: unknown = ts.readConfigFile('tsconfig.json', (path) => ts.sys.readFile(path)).config
  return ts.parseJsonConfigFileContent(config, ts.sys, resolve())
}

/** Finds the file that an import names, as TypeScript does. */
export function importResolver(): (name: string, importer?: string) => string | undefined {
  const { options } = readTsconfig()
  const cache = ts.createModuleResolutionCache(resolve(), (name) => name, options)
  return (name, importer = resolve('tsconfig.json')) =>
    ts.resolveModuleName(name, importer, options, ts.sys, cache).resolvedModule?.resolvedFileName
}
