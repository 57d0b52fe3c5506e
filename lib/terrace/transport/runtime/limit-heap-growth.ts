import { setFlagsFromString } from 'node:v8'

const FLAG = '--heap-growing-percent'

/**
 * With memory to spare, V8 lets the heap grow to four times its live data before it collects the
 * garbage. This sets no ceiling, so a larger app or cache still fits.
 */
export function limitHeapGrowth(): void {
  if (!process.execArgv.some((given) => given.startsWith(FLAG))) setFlagsFromString(`${FLAG}=50`)
}
