import type { SealedPlace } from '@/lib/terrace/config'

/** Columns of your own control-plane tables that hold what `seal` made. `secrets rotate` visits them. */
export const sealedPlaces: SealedPlace[] = []
