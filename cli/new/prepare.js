// npm runs this before it packs, also for a git URL. It leaves the lock file, the ignore file and the
// history out of every package, so they travel under other names.
import { spawnSync } from 'node:child_process'
import { cpSync, existsSync, rmSync, writeFileSync } from 'node:fs'

// `npm ci` runs this too, and packs nothing.
// eslint-disable-next-line no-restricted-properties -- It is npm's variable, and not the app's.
if (process.env.npm_command === 'ci') process.exit()

const packed = 'cli/new/packed'

rmSync(packed, { recursive: true, force: true })
cpSync('package-lock.json', `${packed}/lock.json`)
cpSync('.gitignore', `${packed}/gitignore`)

if (existsSync('.git')) {
  const { stdout } = spawnSync('git', ['log', '-1', '--no-show-signature', '--format=%H %cI'])
  writeFileSync(`${packed}/release.txt`, stdout ?? '')
  spawnSync('git', ['bundle', 'create', `${packed}/history.bundle`, 'HEAD'])
}
