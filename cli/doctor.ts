import type { Command } from 'commander'
import { examine } from '@/lib/terrace/management/doctor/examine'
import { onControlPlane } from './database'
import { progress } from './output'

export function addDoctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('look for drift, missing policies, leftovers and an overpowered login')
    .option('--fix', 'mend what can be mended without losing data')
    .action(({ fix }: { fix?: boolean }) =>
      onControlPlane(async () => {
        const findings = await examine({ fix, onProgress: progress('Examining') })
        const lines = findings.map(({ where, problem, mend }) => `${where}: ${problem}\n  ${mend}`)
        return {
          json: { findings },
          text: lines.join('\n') || 'Nothing is wrong.',
          failed: findings.length > 0,
        }
      }),
    )
}
