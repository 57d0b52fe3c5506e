import { assembleStandalone } from './standalone/assemble'
import { runTool } from './tools'

type Options = { standalone: boolean; forTests?: boolean; nextArgs?: string[] }

/** Tells whether it succeeded. `npm start` can serve the build either way. */
export async function buildApp({ standalone, forTests, nextArgs = [] }: Options): Promise<boolean> {
  const env = {
    ...process.env,
    BUILD_STANDALONE: standalone ? 'true' : '',
    BUILD_FOR_TESTS: forTests ? 'true' : '',
  }
  if (!(await runTool('next', ['build', ...nextArgs], env))) return false
  if (standalone) assembleStandalone()
  return true
}
