// That Next itself lets these work is shown by tests/browser/guards.spec.ts.

import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, onTestFinished, test, vi } from 'vitest'
import { log } from '@/lib/terrace/foundation/core/log'
import { ipOf, watchConnections } from './connections'

test('it is logged once when requests no longer lead back to their connections', async () => {
  const logged = vi.spyOn(log(), 'error')
  onTestFinished(() => logged.mockRestore())
  let passesHeaders = true
  const server = createServer(({ headers }, response) =>
    response.end(ipOf(new Headers(passesHeaders ? headers : {}))),
  )
  onTestFinished(() => void server.close())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const ask = async () => (await fetch(`http://127.0.0.1:${server.address().port}`)).text()
  onTestFinished(watchConnections())

  for (let i = 0; i < 25; i++) expect(await ask()).toBe('127.0.0.1')
  expect(logged).not.toHaveBeenCalled()

  passesHeaders = false
  for (let i = 0; i < 45; i++) await ask()
  expect(logged).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('version of Next'))
})
