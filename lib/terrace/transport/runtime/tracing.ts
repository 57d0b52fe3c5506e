import { log } from '@/lib/terrace/foundation/core/log'
import { hasEnv } from '@/lib/terrace/foundation/env'

/** Loads nothing unless traces are on. The function that it returns sends the last spans. */
export async function startTracing(): Promise<() => Promise<void>> {
  if (!hasEnv('OTEL_EXPORTER_OTLP_ENDPOINT')) return () => Promise.resolve()
  const provider = (await import('./trace-provider')).startProvider()
  return () =>
    provider.shutdown().catch((err: unknown) => log().warn({ err }, 'The last spans were lost'))
}
