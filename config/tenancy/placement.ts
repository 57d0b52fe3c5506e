import { mostRoom, type PlacementPolicy } from '@/lib/terrace/config'

/** Chooses the shard for each tenant that is made or moved, unless an operator names one. */
export const placementPolicy: PlacementPolicy = mostRoom()
