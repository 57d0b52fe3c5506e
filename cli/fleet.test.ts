import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { tenantBySlug } from '@/lib/terrace/tenancy/tenants/directory'
import { terrace } from '@/tests/support/cli'
import { unique } from '@/tests/support/database'
import { makeOwner } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { addManyRows } from '@/tests/support/rows'
import { test } from '@/tests/support/stripe/provider-fixture'

setUpInstallation()

test(
  'a tenant is moved, scripted, exported, deleted and restored from the command line',
  { timeout: 180_000 },
  async () => {
    const { slug } = (await makeOwner({ populate: addManyRows(1) })).tenant
    const broken = (await makeOwner()).tenant.slug
    const folder = await mkdtemp(join(tmpdir(), 'with space-'))
    onTestFinished(() => rm(folder, { recursive: true }))
    const cli = (line) =>
      terrace(line.split(' '), { INIT_CWD: folder }, line.startsWith('run') ? '.' : undefined)

    expect(
      (await cli(`shard add second --database ${unique('second')} --region eu`)).json,
    ).toMatchObject({ name: 'second', region: 'eu' })
    expect((await cli(`tenant move ${slug} --shard second --isolation pooled`)).json).toMatchObject(
      { shard: 'second', isolation: 'pooled' },
    )
    expect((await cli(`tenant export ${slug} --out a.gz`)).code).toBe(0)

    await writeFile(
      join(folder, 'count.ts'),
      `export default async (db, { slug }) => {
      console.log('noise')
      if (slug === '${broken}') throw new Error('Not here')
      return (await db.storedFile.deleteMany()).count
    }`,
    )
    const ran = await cli('run count.ts --all')
    expect(ran).toMatchObject({
      code: 1,
      json: [
        { slug, result: expect.any(Number) },
        { slug: broken, error: 'Not here' },
      ],
    })

    expect((await cli(`tenant delete ${slug}`)).json.error).toMatch(/add --yes/)
    expect((await cli(`tenant delete ${slug} --yes`)).json.status).toBe('deleted')
    expect((await cli('tenant restore a.gz --yes')).json).toMatchObject({ slug, status: 'active' })
    expect(await withTenant(await tenantBySlug(slug), (db) => db.storedFile.count())).toBe(
      ran.json[0].result,
    )
    expect(await cli('doctor')).toMatchObject({ code: 0, json: { findings: [] } })
  },
)
