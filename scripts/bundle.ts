import { type BuildOptions, buildSync } from 'esbuild'

/** Makes a TypeScript entry point into one file that Node runs without tsx. */
export function bundle(entry: string, outfile: string, options: BuildOptions): void {
  buildSync({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'esm',
    logLevel: 'error',
    ...options,
  })
}
