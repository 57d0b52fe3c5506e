import type { ContentSources } from '@/lib/terrace/config'

export const contentSources: ContentSources = {}

export const frameAncestors: Record<string, string[]> = {}
