import type { Attribute, ResourceType } from './schemas'

/** An attribute, after those that contain it. */
export type Path = [Attribute, ...Attribute[]]

export const lastOf = (path: Path): Attribute => path.at(-1) ?? path[0]

export function findAttribute(among: Attribute[] = [], name: string): Attribute | undefined {
  const wanted = name.toLowerCase()
  return among.find((each) => each.name.toLowerCase() === wanted)
}

export function findDotted(among: Attribute[] | undefined, text: string): Path | undefined {
  const [name = '', subName, ...more] = text.split('.', 3)
  const attribute = findAttribute(among, name)
  if (!attribute || more.length > 0) return undefined
  if (subName === undefined) return [attribute]
  const sub = findAttribute(attribute.subAttributes, subName)
  return sub && [attribute, sub]
}

/** Reads `name.givenName`, with or without a schema's URN before it. */
export function findPath(type: ResourceType, text: string): Path | undefined {
  const without = (urn: string): string =>
    text.toLowerCase().startsWith(`${urn.toLowerCase()}:`) ? text.slice(urn.length + 1) : text

  const whole = findAttribute(type.attributes, text)
  if (whole) return [whole]
  const core = findDotted(type.attributes, without(type.schema.id))
  if (core) return core

  // Entra names `manager` without its URN.
  for (const { id, attributes } of type.extensions) {
    const extension = findAttribute(type.attributes, id)
    const path = findDotted(attributes, without(id))
    if (extension && path) return [extension, ...path]
  }
  return undefined
}
