import type { Failure, Result } from './result'

class RollBack extends Error {
  constructor(readonly failure: Failure) {
    super('Rolled back')
  }
}

/** Runs `work` in a transaction that commits only if the result is a success. */
export async function commitIfOk<Db, T>(
  transaction: (work: (db: Db) => Promise<Result<T>>) => Promise<Result<T>>,
  work: (db: Db) => Promise<Result<T>>,
): Promise<Result<T>> {
  try {
    return await transaction(async (db) => {
      const result = await work(db)
      if (!result.ok) throw new RollBack(result)
      return result
    })
  } catch (error) {
    if (error instanceof RollBack) return error.failure
    throw error
  }
}
