import { noInput } from '@/lib/terrace/foundation/input/fields'
import { ok } from '@/lib/terrace/foundation/results/result'
import { controlQuery } from '@/lib/terrace/kernel/operations/control-operation'

export const getTenant = controlQuery({
  permission: 'workspace.read',
  input: noInput,
  run: ({ tenant: { id, slug, name, plan } }) => Promise.resolve(ok({ id, slug, name, plan })),
})
