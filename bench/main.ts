import { existsSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import { exitOnError } from '@/lib/terrace/foundation/core/exit-on-error'
import { onInterrupt } from '@/lib/terrace/foundation/core/on-interrupt'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { bundle } from '@/scripts/bundle'
import { openEmbeddedServer } from '@/scripts/local/embedded-server'
import { forgetEnvironment, runTool } from '@/scripts/tools'
import { firstRun } from './cases/first-run'
import { largeSchema } from './cases/large-schema'
import { pooled } from './cases/pooled'
import { requests } from './cases/requests'
import { schemas } from './cases/schemas'
import { search } from './cases/search'
import { transfers } from './cases/transfers'
import { chart } from './chart'
import { TASK_RUNNER } from './fleet'
import type { Sources } from './large/build-app'
import { isMet, type Row } from './measure'
import { sizes } from './sizes'

const cases: Record<string, typeof largeSchema> = {
  requests,
  schemas,
  transfers,
  pooled,
  large: largeSchema,
  'first-run': firstRun,
  search,
}
const words = process.argv.slice(2)
const knownWords = [
  '--full',
  '--skip-build',
  '--schema PATH',
  '--migrations PATH',
  ...Object.keys(cases),
]
const isFull = words.includes('--full')
const rows: Row[] = []

function toLine(row: Row): string {
  const { work, against, ratio, unit = '', target, detail } = row
  const figure = `${ratio.toLocaleString('en', { maximumSignificantDigits: 3 })} ${unit}`.trim()
  const goal = 'atLeast' in target ? `at least ${target.atLeast}` : `at most ${target.atMost}`
  return `| ${[work, against, isMet(row) ? figure : `**${figure}, missed**`, goal, detail].join(' | ')} |`
}

/** Takes the flag and its value out of `words`. */
function takePath(flag: string): string | undefined {
  if (!words.includes(flag)) return undefined
  const [, given] = words.splice(words.indexOf(flag), 2)
  const path = given && resolve(process.env.INIT_CWD ?? '', given)
  if (path && existsSync(path)) return path
  throw new SetupError(`${flag} needs a path that exists.`)
}

function takeSources(): Sources | undefined {
  const [schema, migrations] = [takePath('--schema'), takePath('--migrations')]
  if (schema && migrations) return { schema, migrations }
  if (schema ?? migrations) throw new SetupError('Give both --schema and --migrations.')
  return undefined
}

await exitOnError(async () => {
  const sources = takeSources()
  const named = Object.keys(cases).filter((name) => words.includes(name))
  const unknown = words.find((word) => !knownWords.includes(word))
  if (unknown !== undefined)
    throw new SetupError(
      `The benchmarks do not take "${unknown}". They take ${knownWords.join(', ')}.`,
    )

  forgetEnvironment()
  // The figures of search have a page of their own, and stay out of the chart.
  const unasked = isFull ? ['search'] : ['search', 'first-run']
  const groups =
    named.length > 0 ? named : Object.keys(cases).filter((name) => !unasked.includes(name))
  const needsBuild = groups.some((name) => !['large', 'first-run'].includes(name))
  if (needsBuild && !words.includes('--skip-build')) {
    const isBuilt =
      (await runTool('next', ['build'], { ...process.env, BENCH: '1' })) &&
      (await runTool('next', ['build', 'bench/baseline']))
    if (!isBuilt) throw new SetupError('The build failed.')
  }

  bundle('bench/run-task.ts', TASK_RUNNER, { packages: 'external' })
  const server = await openEmbeddedServer('bench', { disposable: true })
  onInterrupt(() => void server.release().finally(() => process.exit(1)))
  process.env.BENCH_OWNER_URL = server.ownerUrl
  try {
    console.log(
      '\n| Work | Compared with | Result | Target | Figures |\n| --- | --- | --- | --- | --- |',
    )
    for (const [name, run] of Object.entries(cases)) {
      if (!groups.includes(name)) continue
      for await (const row of run(sizes[isFull ? 'full' : 'quick'], sources)) {
        rows.push(row)
        console.log(toLine(row))
      }
    }
    console.log(`\n${rows.filter(isMet).length} of ${rows.length} targets are met.`)
    if (!isFull) console.log('These sizes are small. The targets are stated for those of --full.')
    if (isFull && named.length === 0) await writeFile('docs/performance.svg', chart(rows))
  } finally {
    await server.release()
  }
})
