import type { SealedPlace } from '@/lib/terrace/config'

export const sealedPlaces: SealedPlace[] = []
