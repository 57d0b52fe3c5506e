// Follows "Add a feature" in the app that it is run in, which release 885a072 has made. It leaves
// the migration and the formatting to the commands that the page names.
import fs from 'node:fs'
import { dirname } from 'node:path'

const read = (path) => fs.readFileSync(path, 'utf8')
const page = read('docs/add-a-feature.md')
const block = (start) => new RegExp(`(?<=\`\`\`\\w+\\n)${start}[^\`]*`).exec(page)[0]

function insert(path, place, text) {
  if (!place.test(read(path))) throw new Error(`${path} has no ${place}`)
  fs.writeFileSync(path, read(path).replace(place, text))
}

fs.appendFileSync('prisma/tenant/schema.prisma', `\n${block('model Project')}`)
insert('config/permissions.ts', /^(?=\} as const)/m, block("'projects.read'"))
insert('config/roles.ts', /(?<=const viewer.*)\]$/m, ", 'projects.read']")
insert('config/roles.ts', /(?<=const member.*)\]$/m, ", 'projects.write']")
insert('config/meters.ts', /^(?=\} satisfies)/m, block('projects: '))
const limits = ['3', '100', 'Infinity']
insert('config/plans.ts', /(?=storage: )/g, () => `projects: ${limits.shift()}, `)
insert('config/navigation.ts', /(?=LayoutDashboard)/, 'Folder, ')
insert('config/navigation.ts', /^(?=\])/m, block('\\{ href'))
insert('eslint.config.js', /(?<=const product.*)\]/, ", 'projects']")
insert(
  'tests/access/cases.ts',
  /^(?=\}\n\n\/\*\* What the support)/m,
  block('listProjects').replace(/^(?=.)/gm, '  '),
)

for (const [, path, code] of page.matchAll(/^Create `(.*)`:\n\n```\w+\n([^`]*)/gm)) {
  fs.mkdirSync(dirname(path), { recursive: true })
  fs.writeFileSync(path, code)
}

const editJson = (path, change) => {
  const json = JSON.parse(read(path))
  change(json)
  fs.writeFileSync(path, `${JSON.stringify(json, null, 2)}\n`)
}
for (const language of ['en', 'de', 'fr']) {
  editJson(`messages/${language}.json`, (messages) => {
    for (const [, under, texts] of page.matchAll(/^\| (?:`(.*?)`|The top level) +\| `(.*),`/gm)) {
      const group = (under?.split('.') ?? []).reduce((within, key) => within[key], messages)
      Object.assign(group, JSON.parse(`{${texts}}`))
    }
  })
}
editJson('messages/phrases.json', (phrases) => {
  for (const text of ['Projects', 'See projects', 'Add projects'])
    phrases[text] = { de: text, fr: text }
})
