import { edit, editJson, removeKeys, removePaths, replace } from './edits'
import type { Project } from './project'
import { removeSampleMessages } from './remove-sample-messages'
import { emptyConfiguration, emptyDashboard } from './without-sample'

const paths = [
  ...['lib/invoicing', 'app/t/[tenant]/customers', 'app/t/[tenant]/invoices'],
  ...['app/api/v1/customers', 'app/api/v1/invoices', 'tests/sample', 'tests/browser/sample'],
  ...['prisma/tenant/invoicing.prisma', 'prisma/tenant/migrations/20261224100000_plain_invoicing'],
  // The benchmarks measure the sample's pages.
  ...['bench', 'app/api/baseline', 'docs/performance.md', 'docs/performance.svg'],
]

/** Parts of the platform that only the sample calls so far. */
const unusedForNow = ['lib/web/file-route.ts', 'lib/i18n/formats.ts', 'lib/operations/fields.ts']

const MARKED = /^ *\/\/ sample:start.*\n[^]*?\/\/ sample:end\n|^.*\/\/ sample\n/gm
const SAMPLE_TABLE = /"(customers|invoices|invoice_lines|invoice_status|attachments)"/

/** Takes out what the comments mark, and the blank lines that this leaves over. */
function withoutMarked(text: string): string {
  const rest = text.replace(MARKED, '')
  if (rest === text) return text
  return rest.replace(/\n{3,}/g, '\n\n').replace(/(?<=[{[(]\n)\n|\n(?=\n *[}\])]|\n$)/g, '')
}

/** A new app has no database yet, so its history can be rewritten. */
function withoutSampleTables(sql: string): string {
  const kept = sql.split(/^(?=-- )/m).filter((statement) => !SAMPLE_TABLE.test(statement))
  return `${kept.join('').trimEnd()}\n`
}

export function removeSample(project: Project): void {
  removePaths(project, paths)
  removeSampleMessages(project)
  for (const path of project.keys()) {
    if (/\.(tsx?|js|prisma)$/.test(path)) edit(project, path, withoutMarked)
    if (path.startsWith('prisma/tenant/migrations/')) edit(project, path, withoutSampleTables)
  }
  for (const [path, content] of Object.entries({ ...emptyConfiguration, ...emptyDashboard }))
    edit(project, path, () => content)

  replace(project, 'config/plans.ts', /\s+invoicesPerMonth: \w+,/g)
  replace(project, 'config/roles.ts', /, '(customers|invoices)\.\w+'/g)
  replace(project, 'config/navigation.ts', /FileText, |, Users/g)
  replace(project, 'config/options.ts', ', featureFlag, secretOption')
  replace(project, 'config/demo.ts', /(?<= => Promise<void> = )addSampleInvoices/, 'async () => {}')
  replace(project, 'app/(site)/page.tsx', /ChartColumn, FileText, /)
  replace(project, 'eslint.config.js', "['invoicing']", "['product']")
  replace(project, 'knip.json', /^.*bench.*\n/gm)
  replace(
    project,
    'knip.json',
    /"ignore": .*/,
    `"ignore": [\n${['tests/access/*', ...unusedForNow].map((path) => `    "${path}"`).join(',\n')}\n  ],`,
  )
  replace(project, 'middleware.ts', /^.*benchmarks' build.*\n|\|api\/baseline\$/gm)
  replace(project, 'README.md', /^\|.*performance\.md.*\n/m)
  replace(project, 'docs/scaling.md', '[the benchmarks](performance.md)', "Terrace's benchmarks")
  replace(project, 'docs/jobs.md', /^`lib\/invoicing.* is an example\.\n/m)
  replace(project, 'docs/architecture.md', /^\| `lib\/invoicing`.*\n/m)
  replace(project, 'docs/security.md', / `tests\/sample\S+ shows both\./)
  replace(project, 'docs/development.md', /\s+`npm run bench` runs the\s+\[benchmarks\]\S+/)
  editJson(project, 'package.json', (json) => removeKeys(json, ['scripts.bench']))
}
