import type { Models } from '@/lib/terrace/foundation/db/with-tenant'
import { byId } from '@/lib/terrace/foundation/input/fields'
import { fail, ok } from '@/lib/terrace/foundation/results/result'
import { type Rights, rightsOf } from '@/lib/terrace/kernel/access/caller'
import type { Permission } from '@/lib/terrace/kernel/access/permissions'
import { readFileOf } from '@/lib/terrace/kernel/files/read-file'
import type { Upload } from '@/lib/terrace/kernel/files/upload'
import { compoundOperation } from './control-operation'
import type { Operation } from './operation'

/** A query for one file. `where` says which files a caller with the permission may have. */
export function fileQuery(definition: {
  permission: Permission
  where: Models.StoredFileWhereInput | ((caller: Rights) => Models.StoredFileWhereInput)
}): Operation<Upload> {
  return compoundOperation({
    permission: definition.permission,
    input: byId,
    async run(caller, { id }) {
      const { where } = definition
      const allowed = typeof where === 'function' ? where(rightsOf(caller)) : where
      const file = await readFileOf(caller.tenant, { AND: [allowed, { id }] })
      return file ? ok(file) : fail('notFound')
    },
  })
}
