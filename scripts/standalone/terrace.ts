#!/usr/bin/env node
// Becomes terrace.js in the standalone folder.
export {}

Object.assign(process.env, { NODE_ENV: 'production' })
process.env.INIT_CWD ??= process.cwd()
process.chdir(import.meta.dirname) // The migrations are read from here.
await import('@/cli/main')
