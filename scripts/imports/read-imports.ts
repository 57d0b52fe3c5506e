import { readFileSync } from 'node:fs'
import { relative } from 'node:path'
import ts from 'typescript'
import { importResolver, readTsconfig } from './project'

export type Import = {
  from: string
  to: string
  /** False for an import of types alone, and for `import()`. */
  loadsAtOnce: boolean
}

const fromRoot = (path: string): string => relative('.', path).replaceAll('\\', '/')

function staticValueImports(path: string, text: string): string[] {
  const { statements } = ts.createSourceFile(path, text, ts.ScriptTarget.Latest)
  return statements.flatMap((node) => {
    const isValue = ts.isImportDeclaration(node)
      ? node.importClause?.phaseModifier !== ts.SyntaxKind.TypeKeyword
      : ts.isExportDeclaration(node) && !node.isTypeOnly
    const name = isValue && (node as ts.ExportDeclaration).moduleSpecifier
    return name && ts.isStringLiteral(name) ? [name.text] : []
  })
}

/** Every import of one of the project's source files by another. Tests are left out. */
export function readImports(): Import[] {
  const resolveImport = importResolver()
  const files = readTsconfig().fileNames.filter(
    (path) => !/^(\.next|lib\/db\/generated)\//.test(fromRoot(path)),
  )
  return files.flatMap((path) => {
    const text = readFileSync(path, 'utf8')
    const atOnce = staticValueImports(path, text)
    return ts.preProcessFile(text).importedFiles.flatMap(({ fileName: name }) => {
      const to = /^(@\/|\.)/.test(name) && resolveImport(name, path)
      return to
        ? [{ from: fromRoot(path), to: fromRoot(to), loadsAtOnce: atOnce.includes(name) }]
        : []
    })
  })
}
