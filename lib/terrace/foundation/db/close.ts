import { flushWriters } from './buffered-writer'
import { closeControl } from './control'
import { stopListening } from './invalidations'
import { closeShards } from './tenant-pool'

/** Closes every pool, so that a script can end. They open again when next used. */
export async function closeConnections(): Promise<void> {
  await flushWriters()
  stopListening()
  await closeShards()
  await closeControl()
}
