#!/usr/bin/env node
// What `npx` runs. It has only `new`, since the other commands belong to an app.
import { register as registerHook } from 'node:module'
import { register } from 'tsx/esm/api'

register({ tsconfig: false })
registerHook('./resolve-alias.js', import.meta.url)

const { runProgram } = await import('@/cli/program')
const { addNewCommand } = await import('@/cli/new/command')
await runProgram('Starts a multi-tenant app.', [addNewCommand])
