import type { ContentSources } from '@/lib/terrace/config'

/** Further sources for the content security policy, like `'connect-src': ['https://stats.example.com']`. */
export const contentSources: ContentSources = {}

/** Public pages that other sites may show in a frame, like `'/support': ['https://*.example.com']`. */
export const frameAncestors: Record<string, string[]> = {}
