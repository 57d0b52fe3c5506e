import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { brotliDecompressSync } from 'node:zlib'
import { chromium } from '@playwright/test'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { runTool } from '../tools'
import { findProgram } from './find-program'
import { stateFolder } from './secrets'

const FONTS =
  '<fontconfig><dir prefix="relative">fonts</dir><cachedir prefix="xdg">fontconfig</cachedir></fontconfig>'

/**
 * Variables that tell the tests which Chromium to use: Playwright's own or Debian's if one is
 * installed, else on Linux the one from npm, which needs no further download and no system package.
 */
export async function findBrowser(): Promise<Record<string, string>> {
  if (process.env.TEST_BROWSER || existsSync(chromium.executablePath())) return {}

  const installed = findProgram('chromium-headless-shell')
  if (installed) return { TEST_BROWSER: installed }

  if (process.platform !== 'linux' || process.arch !== 'x64') {
    if (await runTool('playwright', ['install', 'chromium'])) return {}
    throw new SetupError('Chromium could not be installed. Set TEST_BROWSER to the path of one.')
  }

  const folder = join(stateFolder, 'chromium')
  if (!existsSync(folder)) unpack(folder)
  return {
    TEST_BROWSER: join(folder, 'chromium'),
    TEST_BROWSER_LIBRARIES: join(folder, 'lib'),
    // Without any font the browser crashes.
    ...(!existsSync('/etc/fonts/fonts.conf') && { FONTCONFIG_PATH: folder }),
  }
}

/** The package itself would unpack into /tmp, and leave the libraries out unless it ran on AWS. */
function unpack(folder: string): void {
  const read = (name: string): Buffer =>
    brotliDecompressSync(readFileSync(`node_modules/@sparticuz/chromium/bin/${name}.br`))

  const draft = `${folder}.draft`
  rmSync(draft, { recursive: true, force: true })
  mkdirSync(draft, { recursive: true })
  writeFileSync(join(draft, 'chromium'), read('chromium'), { mode: 0o755 })
  for (const name of ['swiftshader.tar', 'al2023.tar', 'fonts.tar']) {
    execFileSync('tar', ['-x', '--no-same-owner'], { cwd: draft, input: read(name) })
  }
  writeFileSync(join(draft, 'fonts.conf'), FONTS)
  renameSync(draft, folder)
}
