import { DAY, type LifecycleHook, log } from '@/lib/terrace/config'

/** How long a deleted tenant can be recovered. */
export const RECOVERY_PERIOD = 30 * DAY

/**
 * Called in order, before a change to a tenant becomes final. A hook that throws cancels the
 * change. `purged` is the place to undo the work of `created`, and is tried again if it throws.
 */
export const lifecycleHooks: LifecycleHook[] = [
  {
    name: 'log',
    created: ({ slug, plan }) => log().debug({ tenant: slug, plan }, 'Creating a tenant'),
    renamed: ({ slug }, to) => log().debug({ tenant: slug, to }, 'Renaming a tenant'),
    moved: ({ slug }, to) => log().debug({ tenant: slug, to: to.shard.name }, 'Moving a tenant'),
    deleted: ({ slug }) => log().debug({ tenant: slug }, 'Deleting a tenant'),
    purged: ({ slug }) => log().debug({ tenant: slug }, 'Purging a tenant'),
  },
]
