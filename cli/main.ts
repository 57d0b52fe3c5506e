import { Command } from 'commander'
import { brand } from '@/config/brand'
import { addDoctorCommand } from './doctor'
import { addKeyCommands } from './key'
import { addMigrateCommands } from './migrate'
import { addOperatorCommands } from './operator'
import { reportFailure } from './output'
import { addResolveCommand } from './resolve'
import { addRunCommand } from './run'
import { addSecretsCommands } from './secrets'
import { addSeedCommand } from './seed'
import { addShardCommands } from './shard'
import { addTenantCommands } from './tenant'
import { addWorkerCommand } from './worker'

const program = new Command('terrace')
  .description(`Operates ${brand.name}. Run it as: npm run -s terrace -- COMMAND`)
  .option('--json', 'print one JSON value')
  .option('-y, --yes', 'do not ask before a destructive step')
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: () => undefined })
  .exitOverride()

addMigrateCommands(program)
addSeedCommand(program)
addTenantCommands(program)
addShardCommands(program)
addKeyCommands(program)
addOperatorCommands(program)
addSecretsCommands(program)
addDoctorCommand(program)
addRunCommand(program)
addResolveCommand(program)
addWorkerCommand(program)

await program.parseAsync().catch((error: unknown) => reportFailure(error))
