// Makes a tenant, and is killed as the named step begins.
import { verifyAccount } from '@/lib/terrace/identity/accounts/accounts'
import { createTenant } from '@/lib/terrace/management/provisioning/create-tenant'
import '@/lib/terrace/transport/product/provide'
import { addRow } from './rows'

const [slug, isolation, fatalStep] = process.argv.slice(2)
const dieAt = (step) => step === fatalStep && process.kill(process.pid, 'SIGKILL')

await createTenant({
  ...{ slug, isolation, name: 'Doomed', plan: 'pro', onStep: dieAt },
  populate: addRow('Doomed'),
  async founder(db) {
    const account = await verifyAccount(db, 'doomed@example.com')
    dieAt('commit')
    return account
  },
})
