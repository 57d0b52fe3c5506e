#!/usr/bin/env node
// What `npx` runs. It has only `new` and `upgrade`, since the other commands belong to an app.
import { register as registerHook } from 'node:module'
import { register } from 'tsx/esm/api'

register({ tsconfig: false })
registerHook('./resolve-alias.js', import.meta.url)

const { runProgram } = await import('@/cli/program')
const { addNewCommand } = await import('@/cli/new/command')
const { addUpgradeCommand } = await import('@/cli/upgrade/command')
await runProgram('Starts a multi-tenant app, or upgrades one.', [addNewCommand, addUpgradeCommand])
