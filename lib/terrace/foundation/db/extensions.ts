import { extendPrisma } from '@/config/prisma'
import { type BaseClient, offlineClient } from './base-client'

export type ExtendedClient = ReturnType<typeof extendPrisma>

/** Each `$extends` makes a client whose `$parent` is the one before. */
type Layer = { $parent: Layer; $extends: (extension: unknown) => Layer }

type Extended = {
  client: ExtendedClient
  /** Takes a tenant's view of `client`, and returns the same view without any extension. */
  bind: (view: object) => BaseClient
}

/**
 * Applies config/prisma.ts for one tenant's use. An extension may keep the client that it extends,
 * as in `defineExtension((client) => …)`. The shard's own would lead outside the unit of work, so
 * it gets a stand-in, which `bind` points at the tenant.
 */
export function applyExtensions(base: BaseClient): Extended {
  const root = base as unknown as Layer
  const layers = new Map<object, Layer>()
  const views = new Map<Layer, object>()

  function standIn(layer: Layer): object {
    const $extends = (extension: object | ((client: object) => object)): object =>
      typeof extension === 'function'
        ? (extension(proxy) as object)
        : standIn(layer.$extends(extension))
    const get = (_: object, key: string | symbol): unknown =>
      key === '$extends' ? $extends : Reflect.get(views.get(layer) ?? offlineClient(), key)
    const proxy = new Proxy({}, { get })
    layers.set(proxy, layer)
    return proxy
  }

  const top = layers.get(extendPrisma(standIn(root) as BaseClient))
  if (!top) throw new Error('config/prisma.ts must return its client, or a `$extends` of it.')

  function bind(layer: Layer, view: Layer): BaseClient {
    views.set(layer, view)
    return layer === root ? (view as unknown as BaseClient) : bind(layer.$parent, view.$parent)
  }
  return { client: top as unknown as ExtendedClient, bind: (view) => bind(top, view as Layer) }
}
