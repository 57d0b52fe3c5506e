import { posix } from 'node:path'
import type { Archive } from './open-archive'
import { walkXml } from './walk-xml'

export interface Relation {
  /** Such as `worksheet` or `hyperlink`. */
  type: string
  /** A path in the archive, or the URL of a link. */
  target: string
}

/** What a part points to, by id. The archive itself is the part with the empty path. */
export function readRelations(archive: Archive, path: string): Map<string, Relation> {
  const { dir, base } = posix.parse(path)
  const relations = new Map<string, Relation>()
  const xml = archive(posix.join(dir, '_rels', `${base}.rels`))
  if (!xml) return relations

  walkXml(xml, {
    open: {
      Relationship({ Id = '', Type = '', Target = '', TargetMode }) {
        const target = TargetMode === 'External' ? Target : resolve(dir, Target)
        relations.set(Id, { type: posix.basename(Type), target })
      },
    },
  })
  return relations
}

export function targetOfType(relations: Map<string, Relation>, type: string): string | undefined {
  return [...relations.values()].find((relation) => relation.type === type)?.target
}

/** Real paths are short. Longer ones lead nowhere, and would be slow to normalise. */
function resolve(folder: string, target: string): string {
  if (folder.length + target.length > 255) return ''
  return posix.resolve('/', folder, target).slice(1)
}
