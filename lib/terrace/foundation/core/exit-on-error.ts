import { isSetupError } from '@/lib/terrace/foundation/env/setup-error'

/** For entry points: a start that fails ends the process, and says why. */
export async function exitOnError(start: () => unknown): Promise<void> {
  try {
    await start()
  } catch (error) {
    console.error(isSetupError(error) ? `\n${error.message}\n` : error)
    process.exit(1)
  }
}
