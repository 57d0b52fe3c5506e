import { readFileSync } from 'node:fs'

/** Changes when the parent ends or, if that is npm's shell, when npm does. */
function ancestry(): string {
  try {
    const stat = readFileSync(`/proc/${process.ppid}/stat`, 'utf8')
    return `${process.ppid} ${/^\d+ \(sh\) \S (\d+)/.exec(stat)?.[1]}`
  } catch {
    return `${process.ppid}`
  }
}

/**
 * Calls `stop` once: on Ctrl-C, a request to terminate, or when the parent is gone. npm runs
 * scripts through a shell, which does not pass on the signals that it gets.
 */
export function onInterrupt(stop: () => void): void {
  let stopping = false
  const stopOnce = (): void => {
    if (!stopping) stop()
    stopping = true
  }
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stopOnce)

  const first = ancestry()
  setInterval(() => {
    if (ancestry() !== first) stopOnce()
  }, 250).unref()
}
