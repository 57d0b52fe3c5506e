import {
  type AfterResolution,
  type AfterStore,
  databaseStore,
  type Store,
} from '@/lib/terrace/admin'

/** Where what a strategy found is looked up, tried in this order. */
export const stores: Store[] = [databaseStore()]

/** Each returns what takes the place of the result so far. */
export const afterStore: AfterStore = (tenant) => tenant
export const afterResolution: AfterResolution = (resolution) => resolution
