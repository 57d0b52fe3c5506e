import createNextIntlPlugin from 'next-intl/plugin'

// Set by `npm test`.
const isForTests = Boolean(process.env.BUILD_FOR_TESTS)

// In development Turbopack would compile each of these up to three times: for pages, for routes and
// for start-up. Node loads them sooner than that. A package that imports React or Next cannot be here.
const unbundledInDevelopment = [
  ...['@auth/core', '@peculiar/x509', '@prisma/adapter-pg', '@simplewebauthn/server'],
  ...['@zxcvbn-ts/language-common', 'big.js', 'bowser', 'colord', 'csv-stringify', 'ipaddr.js'],
  ...['jose', 'lru-cache', 'negotiator', 'openid-client', 'otpauth', 'p-map', 'pgsql-deparser'],
  ...['proxy-addr', 'saxes', 'standardwebhooks', 'undici', 'zod'],
]

/** @type {import('next').NextConfig} */
const config = {
  poweredByHeader: false,
  // Set by scripts/build-app.ts for the build alone, because `next start` objects to it.
  output: process.env.BUILD_STANDALONE ? 'standalone' : undefined,
  // Tests and benchmarks leave that to `npm run check`.
  typescript: { ignoreBuildErrors: isForTests || Boolean(process.env.BENCH) },
  pageExtensions: ['tsx', 'ts', ...(process.env.BENCH ? ['bench.ts'] : [])], // sample
  // A serverless host ships only the files that it is told of, and these are read at run time.
  outputFileTracingIncludes: {
    '/**': [
      'prisma/**/*.{sql,prisma}',
      'lib/terrace/identity/member-import/xlsx/worker.js',
      'node_modules/hucre/{package.json,dist/**/*.mjs}',
    ],
  },
  // Set by scripts/dev.ts. Inlined, so that Turbopack compiles only one branch of instrumentation.ts.
  env: { HAS_DEV_WORKER: process.env.HAS_DEV_WORKER ?? '' },
  devIndicators: false,
  // These two would make `next dev` write files into the checkout.
  agentRules: false,
  experimental: {
    agentUpgrade: false,
    authInterrupts: true,
    preloadEntriesOnStart: false, // Loading every route at once keeps them all in memory.
    prepareNavigation: true, // For components/ui/use-link.ts.
    serverActions: { bodySizeLimit: '21mb' },
    proxyClientMaxBodySize: '22mb',
    // In development, what `import()` loads is compiled when it is first needed.
    turbopackLazyDynamicImportsSSR: true,
    // No test reads source maps, and CI never builds twice.
    ...(isForTests && { turbopackSourceMaps: false }),
    ...(isForTests && process.env.CI && { turbopackFileSystemCacheForBuild: false }),
  },
  // Arguments of server actions include passwords.
  logging: { serverFunctions: false },
  turbopack: { root: import.meta.dirname },
  serverExternalPackages: [
    '@node-saml/node-saml',
    '@opentelemetry/exporter-trace-otlp-http',
    '@opentelemetry/sdk-trace-node',
    '@react-email/render',
    'graphile-worker',
    'libpg-query',
    'nodemailer',
    'rate-limiter-flexible',
    'stripe',
    ...(process.env.NODE_ENV === 'development' ? unbundledInDevelopment : []),
  ],
}

export default createNextIntlPlugin('./lib/terrace/transport/web/request-config.ts')(config)
