import { control } from '@/lib/terrace/foundation/db/control'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { whole } from './tenant'

/** Tenants by their slugs, or else all. */
export type Chosen = string | string[] | undefined

export const slugIn = (chosen: Chosen): { in: string[] } | undefined =>
  chosen === undefined ? undefined : { in: [chosen].flat() }

/** Throws for the first that does not exist. It works on a control plane that is behind. */
export async function checkChosen(chosen: Chosen = []): Promise<void> {
  for (const slug of [chosen].flat())
    if (!(await control().tenant.count({ where: { ...whole, slug } })))
      throw new SetupError(`There is no tenant "${slug}".`)
}
