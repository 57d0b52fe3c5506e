import { system } from '@/lib/terrace/kernel/access/caller'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import '@/lib/terrace/transport/product/provide'

// Moves a tenant, and is killed as the named step begins, or once some rows have been copied.

const [id, wish, fatalStep] = process.argv.slice(2)
const dieAt = (step) => step === fatalStep && process.kill(process.pid, 'SIGKILL')

await moveTenant({ tenant: { id }, actor: system }, JSON.parse(wish), {
  onStep: dieAt,
  onRows: () => dieAt('rows'),
})
process.exit(0)
