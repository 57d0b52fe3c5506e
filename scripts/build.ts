// npm run build [-- --standalone] [arguments for `next build`]
import { buildApp } from './build-app'

const args = process.argv.slice(2)
const succeeded = await buildApp({
  standalone: args.includes('--standalone'),
  nextArgs: args.filter((arg) => arg !== '--standalone'),
})
process.exitCode = succeeded ? 0 : 1
