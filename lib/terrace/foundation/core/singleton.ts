const registry = Symbol.for('terrace.singletons')
const holder = globalThis as { [registry]?: Map<string, unknown> }

/**
 * One value for the whole process, made on first use. A module-level variable would not do: Next
 * loads a module once for each bundle, and again on every edit in development.
 */
export function singleton<T>(name: string, create: () => T): () => T {
  return () => {
    const values = (holder[registry] ??= new Map())
    if (!values.has(name)) values.set(name, create())
    return values.get(name) as T
  }
}
