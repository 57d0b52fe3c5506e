// npm leaves these two out of every package, so they travel under other names. It runs this before
// it packs, also for a git URL.
import { cpSync } from 'node:fs'

cpSync('package-lock.json', 'cli/new/packed/lock.json')
cpSync('.gitignore', 'cli/new/packed/gitignore')
