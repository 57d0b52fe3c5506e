import { createRequire } from 'node:module'
import { expect, test, vi } from 'vitest'
import { freePort } from '@/scripts/local/ports'
import { startTerrace, tenantWithRow } from '@/tests/support/inspect'
import { setUpInstallation } from '@/tests/support/installation'
import { namesIn } from '@/tests/support/rows'
import { studio } from './studio'

setUpInstallation()

// What Studio's page runs, so that these tests notice when an upgrade changes its queries.
const fromPrisma = createRequire(createRequire(import.meta.url).resolve('prisma/package.json'))
const { createStudioBFFClient } = fromPrisma('@prisma/studio-core/data/bff')
const { createPostgresAdapter } = fromPrisma('@prisma/studio-core/data/postgres-core')

async function succeeding(call) {
  const [error, result] = await call
  if (error) throw error
  return result
}

test.each(['schema', 'pooled'])(
  'Studio shows and edits the rows of one %s tenant',
  async (isolation) => {
    const tenant = await tenantWithRow(isolation, 'ours')
    const other = await tenantWithRow(isolation, 'theirs')
    const port = await freePort()
    const url = `http://localhost:${port}`
    const options = ['--port', port, '--browser', 'none', '--json']
    const command = startTerrace(['tenant', 'studio', tenant.slug, ...options])
    await command.says(url)
    const page = createPostgresAdapter({ executor: createStudioBFFClient({ url: `${url}/bff` }) })

    const { schemas } = await succeeding(page.introspect({}))
    expect(Object.keys(schemas)).toEqual(['public'])
    const { tables } = schemas.public
    expect(tables).not.toHaveProperty('placements')
    expect(tables.file_chunks.columns.file_id).toMatchObject({ fkColumn: 'id', fkSchema: 'public' })
    const table = tables.stored_files
    expect(table.columns).not.toHaveProperty('data_key')

    const { rows } = await succeeding(
      page.query({ table, pageIndex: 0, pageSize: 25, sortOrder: [] }, {}),
    )
    expect(rows).toMatchObject([{ name: 'ours' }])
    await succeeding(page.update({ table, row: rows[0], changes: { name: 'edited' } }, {}))
    expect(await namesIn(tenant)).toEqual(['edited'])
    expect(await namesIn(other)).toEqual(['theirs'])

    await expect(studio({ port }, () => {})).rejects.toThrow(/Choose another with --port/)

    command.pressCtrlC()
    expect(await command.exited).toBe(0)
    expect(JSON.parse(command.stdout)).toEqual({ slug: tenant.slug, url })
  },
)

test("without Prisma's CLI the command says where to run it", async () => {
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue('/nowhere')
  try {
    await expect(studio({}, () => {})).rejects.toThrow(/Prisma's CLI, which is not installed here/)
  } finally {
    cwd.mockRestore()
  }
})
