import { SaxesParser } from 'saxes'

export type Attributes = Record<string, string>

/** Handlers by the name of the element, without its namespace prefix. */
interface Visitor {
  open?: Record<string, (attributes: Attributes) => void>
  /** Is given the text that stands directly before the closing tag. */
  close?: Record<string, (text: string) => void>
}

/** Throws if the XML is not well formed. Entities that it declares are never expanded. */
export function walkXml(xml: string, visitor: Visitor): void {
  const open = new Map(Object.entries(visitor.open ?? {}))
  const close = new Map(Object.entries(visitor.close ?? {}))
  const parser = new SaxesParser()
  let text = ''
  let phoneticDepth = 0

  parser.on('text', (more) => (text += more))
  parser.on('cdata', (more) => (text += more))
  parser.on('opentag', (tag) => {
    const name = localName(tag.name)
    text = ''
    // Japanese Excel keeps a pronunciation beside the text, in the same elements.
    if (name === 'rPh') phoneticDepth++
    open.get(name)?.(tag.attributes)
  })
  parser.on('closetag', (tag) => {
    const name = localName(tag.name)
    if (name === 'rPh') phoneticDepth--
    if (phoneticDepth === 0) close.get(name)?.(text)
    text = ''
  })
  parser.write(xml).close()
}

/** The `r:id` by which an element points to another part, whatever its prefix. */
export function relationId(attributes: Attributes): string {
  return Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1] ?? ''
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1)
}
