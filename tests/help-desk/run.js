// Follows docs/help-desk.md in a new blank app, and sees that the result passes its checks and
// works in a browser. It needs a build of its own, which is too slow for `npm test`.
// Usage: node tests/help-desk/run.js NEW_FOLDER
import { execSync } from 'node:child_process'
import fs from 'node:fs'
import { dirname, resolve } from 'node:path'

const [here, folder] = [process.cwd(), resolve(process.argv[2])]
const run = (command) => execSync(command, { stdio: 'inherit' })
const read = (path) => fs.readFileSync(path, 'utf8')

function write(path, text) {
  fs.mkdirSync(dirname(path), { recursive: true })
  fs.writeFileSync(path, text)
}

run(`node cli/new/bin.js new "${folder}" --blank`)
process.chdir(folder)
run('npm ci --no-audit')

for (const [, language, code] of read(`${here}/docs/help-desk.md`).matchAll(
  /```(\w+)\n(.*?)```/gs,
)) {
  if (language === 'sh') run(code)
  else if (language === 'json')
    write(
      'messages/en.json',
      JSON.stringify({ ...JSON.parse(read('messages/en.json')), ...JSON.parse(code) }),
    )
  else write(...code.match(/^\/\/ (.+?)\n(.*)/s).slice(1))
}

// Beyond the page: a script from another site, as docs/public-pages.md has it.
write(
  'config/security.ts',
  read('config/security.ts').replace('= {}', "= { 'script-src': ['http://stats.test:*'] }"),
)
write(
  'config/scripts.tsx',
  `import Script from 'next/script'
  import type { ReactNode } from 'react'

  export function Scripts({ nonce }: { nonce: string }): ReactNode {
    return <Script nonce={nonce} id="stats">{\`window.stats = 'inline'\`}</Script>
  }`,
)

write('tests/browser/help-desk.spec.ts', read(`${here}/tests/help-desk/help-desk.spec.ts`))
run('npm run -s format && npm run -s check')
run('npm test -- unit tests/access lib/tickets')
run('npm test -- browser help-desk')
