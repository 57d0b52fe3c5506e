import type { Instrumentation } from 'next'

// Next also loads this file on the edge, and leaves out what these conditions guard.

export async function register(): Promise<void> {
  if (process.env.NEXT_RUNTIME === 'nodejs') {
    if (process.env.HAS_DEV_WORKER) {
      const { startDevServer } = await import('@/lib/terrace/transport/runtime/start-dev-server')
      await startDevServer()
    } else {
      const { startServer } = await import('@/lib/terrace/transport/runtime/start-server')
      await startServer()
    }
  }
}

export const onRequestError: Instrumentation.onRequestError = async (error, request) => {
  if (process.env.NEXT_RUNTIME === 'nodejs') {
    const { reportRequestError } = await import('@/lib/terrace/transport/http/report-error')
    reportRequestError(error, request.headers)
  }
}
