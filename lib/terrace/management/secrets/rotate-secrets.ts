import { currentSeal, seal, unseal } from '@/lib/terrace/foundation/core/secrets'
import { CONTROL_SCHEMA, withControl } from '@/lib/terrace/foundation/db/control'
import { quoteName, quoteText } from '@/lib/terrace/foundation/db/owner'
import { lockTree } from '@/lib/terrace/tenancy/tenants/tree'
import { type SealedPlace, sealedPlaces } from './sealed-places'

const BATCH = 200

export type Rotation = {
  rotated: number
  /** Neither AUTH_SECRET nor AUTH_SECRET_PREVIOUS opens these. They are left as they are. */
  unreadable: { place: string; id: string }[]
}

type Row = { id: string; sealed: string }

function statementsFor(place: SealedPlace): { select: string; update: string } {
  const table = `${CONTROL_SCHEMA}.${quoteName(place.table)}`
  const [id, column] = [quoteName(place.id), quoteName(place.column)]
  const field = place.field && quoteText(place.field)
  const value = field ? `${column} ->> ${field}` : column
  // An option that is to be set again has an object in place of its secret.
  const isText = field ? `jsonb_typeof(${column} -> ${field}) = 'string'` : 'true'
  const changed = field ? `${column} || jsonb_build_object(${field}, fresh.sealed)` : 'fresh.sealed'
  return {
    select: `SELECT ${id} AS id, ${value} AS sealed FROM ${table}
      WHERE ${isText} AND NOT starts_with(${value}, $1) AND ($2::uuid IS NULL OR ${id} > $2::uuid)
      ORDER BY ${id} LIMIT ${BATCH} FOR NO KEY UPDATE`,
    update: `UPDATE ${table} stored SET ${column} = ${changed}
      FROM jsonb_to_recordset($1::jsonb) AS fresh (id uuid, sealed text) WHERE stored.${id} = fresh.id`,
  }
}

function reseal(
  { resealInside = (text) => text }: SealedPlace,
  sealed: string,
): string | undefined {
  try {
    return seal(resealInside(unseal(sealed)))
  } catch {
    return undefined
  }
}

/** Returns the rows that it went through. One that could not be opened has no `sealed`. */
function rotateBatch(
  place: SealedPlace,
  after: string | null,
): Promise<{ id: string; sealed?: string }[]> {
  const { select, update } = statementsFor(place)
  return withControl(async (db) => {
    // Options are read and written back whole under this lock, which would undo the change.
    if (place.table === 'tenants') await lockTree(db)
    const stale = await db.$queryRawUnsafe<Row[]>(select, currentSeal(), after)
    const rows = stale.map(({ id, sealed }) => ({ id, sealed: reseal(place, sealed) }))
    await db.$executeRawUnsafe(update, JSON.stringify(rows.filter(({ sealed }) => sealed)))
    return rows
  })
}

/** Encrypts every stored secret with AUTH_SECRET. Safe while the app serves, and to repeat. */
export async function rotateSecrets(): Promise<Rotation> {
  const rotation: Rotation = { rotated: 0, unreadable: [] }
  for (const place of sealedPlaces) {
    const name = [place.table, place.column, place.field].filter(Boolean).join('.')
    let after: string | null = null
    do {
      const rows = await rotateBatch(place, after)
      for (const { id, sealed } of rows) {
        if (sealed) rotation.rotated++
        else rotation.unreadable.push({ place: name, id })
      }
      after = rows.at(-1)?.id ?? null
    } while (after)
  }
  return rotation
}
