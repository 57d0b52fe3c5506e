import { finished } from 'node:stream/promises'
import { exitOnError } from '@/lib/terrace/foundation/core/exit-on-error'
import { product, provideProduct } from '@/lib/terrace/foundation/core/product'
import { startListening } from '@/lib/terrace/foundation/db/invalidations'
import { env } from '@/lib/terrace/foundation/env'
import { watchConnections } from '@/lib/terrace/transport/http/connections'
import { releaseRenders } from './release-renders'
import { skipStaticPaths } from './skip-static-paths'
import { startTracing } from './tracing'

/**
 * `startServer`, less what scripts/dev-worker.ts does: the checks, the migrations and the jobs.
 * Turbopack compiles all that this file leads to before it serves, even what `import()` loads.
 */
export function startDevServer(): Promise<void> {
  return exitOnError(async () => {
    watchConnections()
    releaseRenders()
    skipStaticPaths()
    // For a route that needs the product before any has imported `provide`. The health check does.
    provideProduct(() => fetch(`http://127.0.0.1:${env('PORT')}/api/health`).then(product))
    await finished(process.stdin.resume()) // scripts/dev.ts ends it once the database is migrated.
    await startTracing()
    await startListening()
  })
}
