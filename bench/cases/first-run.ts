import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { preparing } from '@/bench/fleet'
import { median, rounds, type Row } from '@/bench/measure'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { freePort } from '@/scripts/local/ports'
import { installClone, removeDatabase, resetClone, startDev } from './clone'
import { newcomer } from './newcomer'

const BASELINE = '885a072'

/** In seconds since `npm run dev`. */
type Times = { firstPage: number; dashboard: number }

/** Does what the README says: waits for the password, opens the demo workspace, and signs in. */
async function followReadme(folder: string): Promise<Times> {
  await resetClone(folder)
  const port = await freePort()
  const start = performance.now()
  const elapsed = (): number => (performance.now() - start) / 1000
  const server = startDev(folder, port)
  try {
    const password = await server.password
    const { open, submit } = newcomer()
    const signIn = await open(`http://bakery.localhost:${port}`, 'Sign in to Example Bakery')
    const firstPage = elapsed()
    await submit(signIn, { email: 'bakery@example.com', password }, '>Outstanding<')
    return { firstPage, dashboard: elapsed() }
  } finally {
    await server.stop()
  }
}

function findCommit(name: string): string {
  const { status, stdout } = spawnSync('git', ['rev-parse', '--verify', `${name}^{commit}`])
  if (status === 0) return String(stdout).trim()
  throw new SetupError(
    `The first run is compared with commit ${BASELINE}, and this clone lacks ${name}.\nIf it is shallow, run: git fetch --unshallow`,
  )
}

/** Measures what is committed, not the working tree. */
export async function* firstRun(): AsyncGenerator<Row> {
  const [head, baseline] = [findCommit('HEAD'), findCommit(BASELINE)]
  const parent = mkdtempSync(join(tmpdir(), 'terrace-first-run-'))
  const [ours, theirs] = [join(parent, 'ours'), join(parent, 'theirs')]
  const cleanUp = (): void => {
    for (const folder of [ours, theirs]) removeDatabase(folder)
    rmSync(parent, { recursive: true, force: true })
  }
  process.once('exit', cleanUp) // For an interrupt.
  try {
    await preparing('Installing two clones', async () => {
      await installClone(head, ours)
      await installClone(baseline, theirs)
    })
    const runs = await preparing('Starting each from nothing', () =>
      rounds(
        () => followReadme(ours),
        () => followReadme(theirs),
      ),
    )
    const until = (step: keyof Times): Pick<Row, 'ratio' | 'detail'> =>
      median(
        runs.map(([now, then]) => [now[step], then[step]]),
        's',
      )
    yield {
      work: "From a fresh clone to the first page, less npm's install",
      against: `Commit ${BASELINE}`,
      ...until('firstPage'),
      target: { atMost: 0.6 },
    }
    yield {
      work: 'The same, on to the dashboard after signing in',
      against: `Commit ${BASELINE}`,
      ...until('dashboard'),
      target: { atMost: 1 },
    }
  } finally {
    cleanUp()
  }
}
