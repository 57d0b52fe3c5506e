// Parts for the schemas of what a route answers.

import { z } from 'zod'

export const uuid = z.string().meta({ format: 'uuid' })

export function listOf<Row extends z.ZodType>(
  row: Row,
): z.ZodObject<{ data: z.ZodArray<Row>; nextCursor: z.ZodNullable<z.ZodString> }> {
  return z.object({ data: z.array(row), nextCursor: z.string().nullable() })
}
