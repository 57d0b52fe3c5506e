import { assembleStandalone } from './standalone/assemble'
import { runTool } from './tools'

type Options = { standalone: boolean; nextArgs?: string[] }

/** Tells whether it succeeded. `npm start` can serve the build either way. */
export async function buildApp({ standalone, nextArgs = [] }: Options): Promise<boolean> {
  const env = { ...process.env, BUILD_STANDALONE: standalone ? 'true' : '' }
  if (!(await runTool('next', ['build', ...nextArgs], env))) return false
  if (standalone) assembleStandalone()
  return true
}
