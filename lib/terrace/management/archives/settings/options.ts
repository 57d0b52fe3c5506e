import { isSealed } from '@/lib/terrace/foundation/core/secrets'
import type { Control } from '@/lib/terrace/foundation/db/control'
import { optionNames, optionOf } from '@/lib/terrace/foundation/options/definitions'
import { settingsFor } from '@/lib/terrace/management/options/set-options'
import { isToSetAgain, SET_AGAIN } from '@/lib/terrace/tenancy/options/options'
import { storedOptions } from '@/lib/terrace/tenancy/plans/plan'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { inherit, lockTree } from '@/lib/terrace/tenancy/tenants/tree'
import type { Header } from '../format'
import { accepted, leaveOut, type Restoring } from './restoring'

type Archived = Header['tenant']['options']

export function readOptions({ ownOptions }: Tenant): Archived {
  return Object.fromEntries(
    Object.entries(ownOptions as Archived).map(([name, value]) => [
      name,
      isSealed(value) ? SET_AGAIN : value,
    ]),
  )
}

/** What is to be stored, or undefined if the forms would refuse it. */
function valueOf(restoring: Restoring, name: string, archived: unknown): unknown {
  const option = optionNames.find((each) => each === name)
  const setting = option
    ? optionOf(option)
    : settingsFor('operator').find((each) => each.name === name)
  if (setting?.input === 'secret') return SET_AGAIN
  // Something encrypted could be another tenant's.
  if (!setting || isSealed(archived)) {
    leaveOut(restoring, name, [{ code: 'restored.noOption' }])
    return undefined
  }
  const parsed = accepted(restoring, name, setting.schema, archived)
  // An option is parsed again whenever it is read.
  return option && parsed !== undefined ? archived : parsed
}

/** Secrets are in no archive, so the tenant keeps those that it has. */
export async function restoreOptions(restoring: Restoring, archived: Archived): Promise<void> {
  const { db, tenant, note } = restoring
  const where = { id: tenant.id }
  await lockTree(db)
  const present = storedOptions((await db.tenant.findUniqueOrThrow({ where })).ownOptions)

  const own: Record<string, unknown> = {}
  for (const [name, value] of Object.entries(archived)) {
    const restored = valueOf(restoring, name, value)
    if (restored !== undefined) own[name] = restored
  }
  for (const [name, value] of Object.entries(present))
    if (isSealed(value) || isToSetAgain(value)) own[name] = value
  if (own.logo) own.logo = `${tenant.id}/${Date.now()}`

  for (const [name, value] of Object.entries(own))
    if (isToSetAgain(value)) note('restored.secretOption', { name })
  // An owner could have written these into the file, so the operator is told.
  for (const { name, input } of settingsFor('operator')) {
    const value = JSON.stringify(own[name])
    if (input !== 'secret' && name in own && value !== JSON.stringify(present[name]))
      note('restored.override', { name, value })
  }
  await db.tenant.updateMany({ where, data: { ownOptions: own as Control.InputJsonObject } })
  await inherit(db, tenant.id)
}
