// Makes a tenant, and is killed as the named step begins.
import { addRow } from './rows'
import { proveAccount } from '@/lib/accounts/accounts'
import { createTenant } from '@/lib/tenants/create-tenant'

const [slug, isolation, fatalStep] = process.argv.slice(2)
const dieAt = (step) => step === fatalStep && process.kill(process.pid, 'SIGKILL')

await createTenant({
  ...{ slug, isolation, name: 'Doomed', plan: 'pro', onStep: dieAt },
  populate: addRow('Doomed'),
  async founder(db) {
    const account = await proveAccount(db, 'doomed@example.com')
    dieAt('commit')
    return account
  },
})
