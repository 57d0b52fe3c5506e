import { Command } from 'commander'
import { reportFailure } from './output'

/** Parses the arguments, and runs the command that they name. */
export async function runProgram(
  description: string,
  commands: ((program: Command) => void)[],
): Promise<void> {
  const program = new Command('terrace')
    .description(description)
    .option('--json', 'print one JSON value')
    .option('-y, --yes', 'do not ask before a destructive step')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => undefined })
    .exitOverride()
  for (const addTo of commands) addTo(program)
  await program.parseAsync().catch((error: unknown) => reportFailure(error))
}
