import type { Command } from 'commander'
import { onDatabase } from '@/cli/database'

const HELP = `
A field is NAME:TYPE, with ? at its end if it is optional. The types:
  text  longtext  integer  decimal  boolean  date  member  enum=VALUE,VALUE  ref=MODEL

Example:
  generate resource Project name:text budget:decimal? status:enum=open,done client:ref=Client`

export function addGenerateCommands(program: Command): void {
  program
    .command('generate')
    .description('write code')
    .command('resource <model> [fields...]')
    .description(
      'write a model with its pages, REST routes and tests; or those for one that exists',
    )
    .option('--plural <words>', 'for its URLs and texts, in place of the usual plural')
    .addHelpText('after', HELP)
    .action(async (model: string, fields: string[], { plural }: { plural?: string }) => {
      // It needs the development dependencies, which the other commands do not.
      const { planResource } = await import('@/cli/generate/plan-resource')
      const { writeResource } = await import('@/cli/generate/write-resource')
      const plan = await planResource(model, fields, plural)
      await onDatabase(() => writeResource(plan))
    })
}
