// In release 885a072 both sides edited some files. The adopter's part of each goes to its own place
// before the merge, which then has nothing to dispute.
import type { Project } from '@/cli/new/project'
import type { Sides } from '../merge-files'
import { splitAccessCases } from './split-access-cases'
import { dropProductFolders, moveLanguages, moveSealedPlaces } from './split-lists'
import { splitMessages } from './split-messages'
import { splitSchema } from './split-schema'

export function splitSharedFiles(sides: Sides, release: Project): void {
  const hasOldLayout = sides.base.has('lib/i18n/messages.ts')
  if (!hasOldLayout) return
  splitSchema(sides, release)
  splitMessages(sides)
  splitAccessCases(sides)
  dropProductFolders(sides)
  moveLanguages(sides, release)
  moveSealedPlaces(sides, release)

  // It is the adopter's once an app has it, but that release gave none.
  const guide = release.get('AGENTS.md')
  if (guide && !sides.app.has('AGENTS.md')) sides.app.set('AGENTS.md', guide)
}
