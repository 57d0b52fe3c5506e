import { fork } from 'node:child_process'
import { once } from 'node:events'
import { createFleet, type Fleet } from '@/bench/fleet'
import type { LargeTasks } from './app'
import type { App } from './build-app'

export type Running = Pick<Fleet, 'sql'> & {
  /** One at a time. */
  task: <Name extends keyof LargeTasks>(
    name: Name,
    ...args: Parameters<LargeTasks[Name]>
  ) => Promise<Awaited<ReturnType<LargeTasks[Name]>>>
  stop: () => Promise<unknown>
}

/** In a new database of this name. */
export async function startApp(name: string, app: App, folder: string): Promise<Running> {
  const { env, sql } = await createFleet(name)
  const child = fork(app.entry, { cwd: folder, env, execArgv: [] })
  const exit = once(child, 'exit')
  return {
    sql,
    async task(task, ...args) {
      child.send([task, ...args])
      const failure = exit.then(() => Promise.reject(new Error(`The task ${task} failed`)))
      const [{ result }] = (await Promise.race([once(child, 'message'), failure])) as [
        { result: never },
      ]
      return result
    },
    stop() {
      child.disconnect()
      return exit
    },
  }
}
