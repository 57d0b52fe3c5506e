import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { variables } from '@/lib/terrace/foundation/env'
import { shortRunFlags } from './node-flags'

const tools = {
  eslint: 'node_modules/eslint/bin/eslint.js',
  knip: 'node_modules/knip/bin/knip.js',
  next: 'node_modules/next/dist/bin/next',
  playwright: 'node_modules/@playwright/test/cli.js',
  prettier: 'node_modules/prettier/bin/prettier.cjs',
  tsc: 'node_modules/typescript/bin/tsc',
  vitest: 'node_modules/vitest/vitest.mjs',
}
export type Tool = keyof typeof tools

/** Starts a tool that ends when this process does. */
export function startTool(
  tool: Tool,
  args: string[],
  env = process.env,
  stdin: 'ignore' | 'pipe' = 'ignore',
): ChildProcess {
  const lifeline = new URL('./lifeline.js', import.meta.url).href
  // The development server runs for hours.
  const flags = tool === 'next' ? [] : shortRunFlags
  return spawn(process.execPath, [...flags, '--import', lifeline, tools[tool], ...args], {
    env,
    stdio: [stdin, 'inherit', 'inherit'],
  })
}

/** Runs a tool to its end, and tells whether it succeeded. */
export async function runTool(tool: Tool, args: string[], env = process.env): Promise<boolean> {
  const [code] = (await once(startTool(tool, args, env), 'exit')) as [number | null]
  return code === 0
}

const harmless = ['LOG_LEVEL', 'INIT_CWD', 'SSL_CERT_FILE', 'NODE_EXTRA_CA_CERTS']

/** Nothing in the developer's shell may lead a test or a benchmark to real data, or to a real service. */
export function forgetEnvironment(): void {
  const others = /^(DATABASE_|DIRECT_|POSTGRES_URL|OTEL_|VERCEL|FLY_|RAILWAY_|RENDER$|NODE_ENV$)/
  const isOurs = (name: string): boolean => name in variables && !harmless.includes(name)
  for (const name of Object.keys(process.env))
    if (isOurs(name) || others.test(name)) delete process.env[name]
}
