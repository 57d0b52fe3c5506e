import { readFile, rm } from 'node:fs/promises'
import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build, type Plugin } from 'esbuild'
import { bundleOptions } from '../bundle'

/** Node alone would not find a path that lacks its extension, like `next/cache`. */
const packagesStay: Plugin = {
  name: 'packages stay',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^@?\w/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData || kind === 'entry-point') return
      const found = await bundler.resolve(path, { kind, resolveDir, pluginData: true })
      if (/[\\/]node_modules[\\/]/.test(found.path))
        return { path: pathToFileURL(found.path).href, external: true }
    }),
}

/** For code that reads a file beside it. */
const filesKnowTheirPlace: Plugin = {
  name: 'files know their place',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.[jt]sx?$/ }, async ({ path }) => {
      const meta = { url: pathToFileURL(path).href, dirname: dirname(path), filename: path }
      const contents = (await readFile(path, 'utf8')).replace(
        /\bimport\.meta\.(url|dirname|filename)\b/g,
        (_, key: keyof typeof meta) => JSON.stringify(meta[key]),
      )
      return { contents, loader: 'default' }
    }),
}

/**
 * A bundle that runs as its sources would under tsx, which takes seconds longer over hundreds of
 * files. It empties the folder of `outfile`. Tells whether it succeeded, and prints why not.
 */
export async function bundleInPlace(entry: string, outfile: string): Promise<boolean> {
  await rm(dirname(outfile), { recursive: true, force: true })
  return build({
    ...bundleOptions(entry, outfile),
    // As Node chooses among a package's files.
    conditions: [],
    mainFields: ['main'],
    sourcemap: true,
    sourcesContent: false,
    plugins: [packagesStay, filesKnowTheirPlace],
  }).then(
    () => true,
    () => false,
  )
}
