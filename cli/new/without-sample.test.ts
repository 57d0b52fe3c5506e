import { expect, test, vi } from 'vitest'
import { readMigrations } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { withScratchSchema } from '@/lib/terrace/tenancy/migrations/scratch-schema'
import { setUpInstallation } from '@/tests/support/installation'
import { setUpFolders } from '@/tests/upgrade/apps'
import { readProject, writeProject } from './project'
import { removeSample } from './remove-sample'

setUpInstallation()
const newFolder = setUpFolders()

test("a blank app has none of the sample's tables, and an earlier history may take their names", async () => {
  const project = readProject()
  removeSample(project)
  project.set('prisma/tenant/migrations/20200101000000_mine/migration.sql', {
    content: 'CREATE TABLE customers (id int PRIMARY KEY)',
  })
  const folder = newFolder()
  writeProject(new Map([...project].filter(([path]) => path.startsWith('prisma/'))), folder)
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(folder)
  const migrations = readMigrations('tenant')
  cwd.mockRestore()

  for (const isolation of ['schema', 'pooled']) {
    const { rows } = await withScratchSchema(isolation, migrations, ({ sql, schema }) =>
      sql.query(
        "SELECT tablename FROM pg_tables WHERE schemaname = $1 AND tablename ~ 'custom|invoic|attach'",
        [schema],
      ),
    )
    expect(rows).toEqual([{ tablename: 'customers' }])
  }
})
