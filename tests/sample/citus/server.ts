import { randomBytes } from 'node:crypto'
import { withConnection } from '@/lib/terrace/foundation/db/owner'
import { query } from '@/tests/support/database'

/**
 * Follows docs/citus.md on the cluster in TEST_CITUS_URL: a database on every node, with an owner
 * that is no superuser. The coordinator becomes DATABASE_SERVER_CITUS.
 */
export async function addCitusServer() {
  const given = new URL(process.env.TEST_CITUS_URL)
  const name = `test_${randomBytes(4).toString('hex')}`
  const password = randomBytes(12).toString('hex')
  const nodes = await query(
    given,
    `SELECT nodename AS hostname, nodeport AS port, groupid = 0 AS "isCoordinator"
     FROM pg_dist_node WHERE isactive AND noderole = 'primary' ORDER BY groupid`,
  )
  const workers = nodes.filter(({ isCoordinator }) => !isCoordinator)
  if (workers.length < 2) throw new Error('The cluster in TEST_CITUS_URL needs two workers')

  const urlOf = ({ hostname, port }, database = name) =>
    Object.assign(new URL(given), { hostname, port, pathname: `/${database}` })
  const onCoordinator = (text, values?) => query(urlOf(given), text, values)
  const onWorker = (worker, text, values?) => query(urlOf(worker), text, values)
  // From a database without Citus, which therefore passes nothing on.
  async function onEachNode(...statements) {
    for (const node of [given, ...workers])
      for (const text of statements) await query(urlOf(node, 'template1'), text)
  }

  await onEachNode(
    `CREATE ROLE ${name} LOGIN CREATEROLE CREATEDB PASSWORD '${password}'`,
    `CREATE DATABASE ${name} OWNER ${name} TEMPLATE template0`,
  )
  for (const node of [given, ...workers]) await query(urlOf(node), 'CREATE EXTENSION citus')
  const remember = "INSERT INTO pg_dist_authinfo VALUES (0, $1, 'password=' || quote_literal($2))"
  await onCoordinator(remember, [name, password])
  if (given.password)
    await onCoordinator(remember, [given.username, given.password].map(decodeURIComponent))
  // One test file at a time, because adding a node rewrites the superuser's role on it.
  await withConnection(given, async (sql) => {
    await sql.query('SELECT pg_advisory_lock(1)')
    for (const { hostname, port, isCoordinator } of nodes) {
      const add = isCoordinator ? 'citus_set_coordinator_host' : 'citus_add_node'
      await onCoordinator(`SELECT ${add}($1, $2)`, [hostname, port])
    }
  })

  process.env.DATABASE_SERVER_CITUS = Object.assign(urlOf(given), { username: name, password }).href

  return {
    ...{ database: name, workers, onCoordinator, onWorker, onEachNode },
    grantAuthInfo: () =>
      onCoordinator(
        `GRANT SELECT (nodeid, rolename), INSERT, DELETE ON pg_dist_authinfo TO ${name}`,
      ),
    async remove(login) {
      const owned = await onCoordinator(
        'SELECT datname FROM pg_database WHERE datdba = $1::regrole',
        [name],
      )
      await onEachNode(
        ...owned.map(({ datname }) => `DROP DATABASE IF EXISTS "${datname}" WITH (FORCE)`),
        `DROP ROLE IF EXISTS ${login}, ${name}`,
      )
    },
  }
}
