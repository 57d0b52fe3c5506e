/** A fault in how the app is set up. Its message says what to change, and needs no stack trace. */
export class SetupError extends Error {
  override name = 'SetupError'
}

export function isSetupError(error: unknown): error is SetupError {
  return error instanceof Error && error.name === 'SetupError'
}
