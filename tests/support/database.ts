import { randomBytes } from 'node:crypto'
import pg from 'pg'

export const unique = (prefix) => `${prefix}-${randomBytes(4).toString('hex')}`

export async function query(url, text, values?) {
  const client = new pg.Client(String(url))
  await client.connect()
  try {
    return (await client.query(text, values)).rows
  } finally {
    await client.end()
  }
}

/** An empty database on the test server, owned by a login that is no superuser. */
export function createDatabase(server = process.env.TEST_OWNER_URL, locale?) {
  const settings = locale ? `LOCALE_PROVIDER libc LOCALE '${locale}'` : ''
  return copyDatabase(server, `template0 ${settings}`)
}

export async function copyDatabase(server, template) {
  if (!server) throw new Error('Run the tests with: npm test')
  const url = new URL(server)
  url.pathname = `/${unique('test')}`
  await query(server, `CREATE DATABASE "${url.pathname.slice(1)}" TEMPLATE ${template}`)
  return url.href
}

/** For what a careless administrator might do. */
export function asSuperuser(text, database = process.env.DATABASE_URL) {
  const url = new URL(process.env.TEST_SUPERUSER_URL)
  url.pathname = new URL(database).pathname
  return query(url, text)
}

/** A second real server, as DATABASE_SERVER_FAR. Returns the variable. */
export async function addFarServer() {
  process.env.DATABASE_SERVER_FAR = await createDatabase(process.env.TEST_FAR_URL)
  return { DATABASE_SERVER_FAR: process.env.DATABASE_SERVER_FAR }
}
