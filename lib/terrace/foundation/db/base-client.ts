import { Prisma, PrismaClient } from '@/lib/db/generated/tenant/client'
import { withSavepoints } from './savepoints'

type Adapter = NonNullable<Prisma.PrismaClientOptions['adapter']>

type HiddenKeys = {
  [
    Model in Prisma.ModelName as 'dataKey' extends keyof Prisma.TypeMap['model'][Model]['fields']
      ? Uncapitalize<Model>
      : never
  ]: { dataKey: true }
}

/** A client of the tenant schema, before the adopter's extensions. */
export type BaseClient = PrismaClient<never, HiddenKeys>

const UNBOUND =
  'This Prisma client belongs to no tenant. Add extensions in config/prisma.ts, and use their `client` only inside a method or a query callback.'

const nowhere: Adapter = {
  provider: 'postgres',
  adapterName: 'none',
  connect: () => Promise.reject(new Error(UNBOUND)),
}

let offline: BaseClient | undefined

/** Has every model and method, and can run no query. */
export function offlineClient(): BaseClient {
  return (offline ??= new PrismaClient({ adapter: nowhere }) as unknown as BaseClient)
}

function hiddenKeys(): HiddenKeys {
  const keyed = Object.keys(Prisma.ModelName)
    .map((model) => model.charAt(0).toLowerCase() + model.slice(1))
    .filter((model) => 'dataKey' in offlineClient()[model as Uncapitalize<Prisma.ModelName>].fields)
  return Object.fromEntries(keyed.map((model) => [model, { dataKey: true }])) as HiddenKeys
}

export function createBaseClient(adapter: Adapter): BaseClient {
  return withSavepoints(new PrismaClient({ adapter, omit: hiddenKeys(), errorFormat: 'minimal' }))
}
