import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { Refusal } from './refusal'

export const LIST_LIMITS = { rows: 10_000, bytes: 5 * MEGABYTE }

/** How many rows a title and a header may take up. */
export const MAX_HEAD_ROWS = 100

/** Where reading stops, because the list is certain to be too long. */
export const MAX_ROWS_READ = LIST_LIMITS.rows + MAX_HEAD_ROWS

export function tooBig(): Refusal {
  return new Refusal('list.tooBig', { megabytes: LIST_LIMITS.bytes / MEGABYTE })
}

export function tooManyRows(): Refusal {
  return new Refusal('list.tooManyRows', { max: LIST_LIMITS.rows })
}
