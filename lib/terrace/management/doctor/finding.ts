export type Finding = {
  kind: 'unreachable' | 'behind' | 'drift' | 'policy' | 'login' | 'placement' | 'leftover'
  /** A tenant's slug, or a shard's name. */
  where: string
  problem: string
  mend: string
}
