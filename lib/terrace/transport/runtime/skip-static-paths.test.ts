import { createRequire } from 'node:module'
import { expect, onTestFinished, test, vi } from 'vitest'
import { skipStaticPaths } from './skip-static-paths'

const { prototype } = createRequire(import.meta.url)('next/dist/server/dev/next-dev-server').default

test("Next looks for static paths on every route but a tenant's", async () => {
  // This throws once Next has no such method.
  const original = vi.spyOn(prototype, 'getStaticPaths').mockResolvedValue({ staticPaths: ['/a'] })
  onTestFinished(() => original.mockRestore())
  skipStaticPaths()

  const pathsOf = async (pathname) => (await prototype.getStaticPaths({ pathname })).staticPaths
  expect(await pathsOf('/t/[tenant]/invoices/[id]')).toBeUndefined()
  expect(await pathsOf('/blog/[slug]')).toEqual(['/a'])
})
