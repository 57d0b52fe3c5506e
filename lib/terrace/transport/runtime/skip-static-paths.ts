type GetStaticPaths = (route: { pathname: string }) => Promise<object>

type DevServerModule = { default: { prototype: { getStaticPaths?: GetStaticPaths } } }

/**
 * On every request for a dynamic route, `next dev` starts a process that loads the route, only to
 * look for `generateStaticParams`. That takes a second, and Next has no setting for it. All of a
 * tenant's routes are dynamic, and none can be prerendered.
 */
export function skipStaticPaths(): void {
  // Next's own copy, which a plain import would bundle anew.
  const load = process.getBuiltinModule('node:module').createRequire(`${process.cwd()}/`)
  const { prototype } = (load('next/dist/server/dev/next-dev-server') as DevServerModule).default
  const { getStaticPaths } = prototype
  if (!getStaticPaths) return
  prototype.getStaticPaths = function (route) {
    const isTenants = route.pathname.startsWith('/t/[tenant]')
    return isTenants ? Promise.resolve({}) : getStaticPaths.call(this, route)
  }
}
