import { createReadStream } from 'node:fs'
import { expect, test } from 'vitest'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { systemOperator } from '@/lib/terrace/kernel/access/operators'
import { restoreTenant } from '@/lib/terrace/management/archives/restore-tenant'
import { examine } from '@/lib/terrace/management/doctor/examine'
import { deleteTenant, purgeTenant } from '@/lib/terrace/management/tenants/delete-tenant'
import { valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { expectWhole, expectWritable } from './expect-released'
import { fixture, released } from './load-installation'
import { readRows } from './read-state'

setUpInstallation()

test.each(isolations.flatMap((from) => isolations.map((to) => [from, to])))(
  'a released archive from the %s level restores whole at the %s level',
  async (from, isolation) => {
    const was = released.tenants.find((tenant) => tenant.isolation === from)
    const file = () => createReadStream(fixture(`${from}.jsonl.gz`))
    const restore = async () =>
      valueOf(await restoreTenant(systemOperator(), file, { isolation, mayReplace: () => true }))

    const tenant = await restore()
    const caller = systemCaller(tenant)
    expect(tenant.placement.isolation).toBe(isolation)
    await expectWhole(tenant, was)
    await expectWritable(caller, was)

    // Again, over the tenant that now exists and has changed.
    await expectWhole(await restore(), was)
    if (from === isolation) {
      const as = `copy-${from}`
      const copy = valueOf(await restoreTenant(systemOperator(), file, { as, isolation }))
      expect(await readRows(copy, released.columns)).toEqual(was.rows)
    }
    expect(await examine()).toEqual([])

    valueOf(await deleteTenant(caller))
    await purgeTenant(tenant.id, caller)
  },
)
