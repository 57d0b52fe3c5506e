import { Refusal } from '../refusal'
import type { Row } from '../table/rows'
import { followLinks } from './follow-links'
import type { Archive } from './open-archive'
import { readSheet } from './read-sheet'
import { readRelations, targetOfType } from './relations'
import { readSharedStrings } from './strings'
import { relationId, walkXml } from './walk-xml'

export function readVisibleSheets(archive: Archive): { name: string; rows: Row[] }[] {
  const workbook = targetOfType(readRelations(archive, ''), 'officeDocument') ?? 'xl/workbook.xml'
  const xml = workbook.endsWith('.xml') ? archive(workbook) : undefined
  const tabs = xml ? readTabs(xml) : []
  // Some other zip file, such as a Word document or an OpenDocument spreadsheet.
  if (tabs.length === 0) throw new Refusal('list.unsupported')

  const relations = readRelations(archive, workbook)
  const stringsPath = targetOfType(relations, 'sharedStrings')
  const strings = stringsPath ? readSharedStrings(required(archive(stringsPath))) : []

  return tabs
    .filter(({ isVisible }) => isVisible)
    .map(({ id, name }) => {
      const path = required(relations.get(id)).target
      const sheet = readSheet(required(archive(path)), strings)
      return { name, rows: followLinks(sheet, () => readRelations(archive, path)) }
    })
}

interface Tab {
  id: string
  name: string
  isVisible: boolean
}

function readTabs(xml: string): Tab[] {
  const tabs: Tab[] = []
  walkXml(xml, {
    open: {
      sheet(attributes) {
        const { name = '', state = 'visible' } = attributes
        tabs.push({ id: relationId(attributes), name, isVisible: state === 'visible' })
      },
    },
  })
  return tabs
}

function required<T>(part: T | undefined): T {
  if (part === undefined) throw new Refusal('list.damaged')
  return part
}
