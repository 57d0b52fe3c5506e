export type Finding = {
  kind:
    | 'unreachable'
    | 'behind'
    | 'drift'
    | 'policy'
    | 'login'
    | 'placement'
    | 'leftover'
    | 'capacity'
    | 'deployment'
  /** A tenant's slug, a shard's name, or a part of the deployment. */
  where: string
  problem: string
  mend: string
}
