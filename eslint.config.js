import js from '@eslint/js'
import next from '@next/eslint-plugin-next'
import reactHooks from 'eslint-plugin-react-hooks'
import { defineConfig, globalIgnores } from 'eslint/config'
import globals from 'globals'
import typescript from 'typescript-eslint'

const tests = ['tests/**', '**/*.test.ts', 'lib/terrace/testing.ts']

/** Each names what may not be imported. The platform's layers are checked by scripts/imports. */
const boundaries = {
  internals: {
    regex: '^@/lib/terrace/.*/',
    message: 'Import from an entry module, like @/lib/terrace. The rest may change in any release.',
  },
  rawClients: {
    regex: '^(pg|@prisma/.*|@/lib/db/generated/.*)$',
    message: 'Use the db that an operation hands you, or tenantPrisma.',
  },
  database: {
    regex: '^@/lib/terrace/foundation/db/',
    message: 'Pages and components use operations, not the database.',
  },
  nextAuth: {
    regex: '^next-auth(?!/providers/)',
    message: 'Use auth() from @/lib/terrace/web. Only identity/sessions imports next-auth.',
  },
  next: { regex: '^next/', message: 'Only the transport layer knows Next.' },
}

function restrict(files, names, ignores = []) {
  const patterns = names.map((name) => boundaries[name])
  return {
    files,
    ignores: [...tests, ...ignores],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  }
}

/** The platform's routes, and the layouts round them. */
const platformPages = [
  'app/**/[(]terrace[)]/**',
  'app/**/layout.tsx',
  'app/not-found.tsx',
  'app/t/*/page.tsx',
  'components/**',
]

export default defineConfig(
  globalIgnores([
    '**/.next',
    '.railway',
    '.terrace',
    'components/shadcn',
    'lib/db/generated',
    'lib/terrace/defaults',
    'test-results',
    '**/next-env.d.ts',
  ]),
  js.configs.recommended,
  typescript.configs.recommended,
  reactHooks.configs.flat.recommended,
  next.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: tests,
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
    },
  },
  {
    // What it returns is inferred, and is where the extensions' types come from.
    files: ['config/prisma.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': 'off' },
  },
  {
    // Mail is no page. Not a comment there, which would count as unused in a folder like `my-app`.
    files: ['lib/terrace/kernel/mail/*'],
    rules: { '@next/next/no-head-element': 'off', '@next/next/no-img-element': 'off' },
  },
  {
    // `tsc` does not read tests, and a skipped one would hide a missing import.
    files: ['tests/**/*.ts', '**/*.test.ts'],
    rules: { 'no-undef': 'error' },
  },
  {
    files: ['{cli,lib/terrace}/**', 'middleware.ts', ...platformPages],
    ignores: [...tests, 'lib/terrace/foundation/env/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'process', property: 'env', message: 'Read variables through foundation/env.' },
      ],
    },
  },

  restrict(['{app,config,lib}/**'], ['internals', 'rawClients', 'nextAuth']),
  restrict(platformPages, ['rawClients', 'database', 'nextAuth']),
  restrict(['cli/**', 'lib/terrace/**'], ['rawClients', 'nextAuth']),
  restrict(
    ['lib/terrace/{foundation,tenancy,kernel,identity,management}/**'],
    ['rawClients', 'nextAuth', 'next'],
  ),
  restrict(['lib/terrace/identity/sessions/**'], ['rawClients', 'next']),
  restrict(['lib/terrace/foundation/db/**'], ['nextAuth', 'next']),
)
