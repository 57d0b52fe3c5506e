import { parse } from 'node:path'
import { type BuildOptions, buildSync } from 'esbuild'

export function bundleOptions(entry: string, outfile: string): BuildOptions {
  const { dir, name } = parse(outfile)
  return {
    entryPoints: { [name]: entry },
    outdir: dir,
    bundle: true,
    // In one file, what `import()` leaves for later would load at once, and modules that import
    // each other would deadlock on a top-level await.
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    platform: 'node',
    target: 'node20',
    format: 'esm',
    logLevel: 'error',
  }
}

/** Makes a TypeScript entry point into a `.js` file, and chunks beside it, that Node runs without tsx. */
export function bundle(entry: string, outfile: string, options: BuildOptions): void {
  buildSync({ ...bundleOptions(entry, outfile), ...options })
}

/** Options that put the packages into the bundle too, but for those named and a few that cannot be. */
export function withPackages(...external: string[]): BuildOptions {
  return {
    // The first two have binaries. The others serve development only.
    external: ['@node-rs/argon2', 'libpg-query', 'tsx', 'typescript', ...external],
    // Its main file hides its imports from a bundler.
    alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
    // For the CommonJS packages in the bundle.
    banner: {
      js: `const require = process.getBuiltinModule('node:module').createRequire(import.meta.url)
const { filename: __filename, dirname: __dirname } = import.meta`,
    },
  }
}
