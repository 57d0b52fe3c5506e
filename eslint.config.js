import js from '@eslint/js'
import next from '@next/eslint-plugin-next'
import reactHooks from 'eslint-plugin-react-hooks'
import { defineConfig, globalIgnores } from 'eslint/config'
import globals from 'globals'
import typescript from 'typescript-eslint'

const tests = ['tests/**', '**/*.test.ts']

/** The folders of `lib` that hold the product. They may not mention a tenant. */
const product = ['invoicing']

/** Each names what may not be imported, and by whom. */
const boundaries = {
  entryPoints: {
    regex: '^@/(app|cli|components|scripts)/',
    message: 'Imports run from app and cli to lib, never back.',
  },
  product: {
    regex: `^@/lib/(${product.join('|')})/`,
    message: 'The platform does not know the product. Plug it in through config/.',
  },
  subjects: {
    // The adopter's extensions are part of the client, and of its type.
    regex: '^@/(config(?!/prisma$)|lib/(?!core/|db/|env))',
    message: 'lib/db, lib/env and lib/core sit below every subject.',
  },
  rawClients: {
    regex: '^(pg|@prisma/.*|@/lib/db/generated/.*)$',
    message: 'Only lib/db holds a raw client. Use withTenant or the control plane.',
  },
  tenancy: {
    regex: '^@/lib/(tenancy|tenants|db/(?!(with-tenant|prisma)$)|operations/control-operation)',
    message: 'Product code never mentions a tenant. Use the db that an operation hands you.',
  },
  database: {
    regex: '^@/lib/db/(?!prisma$)',
    message: 'Pages and components use operations or tenantPrisma, not the database.',
  },
  nextAuth: { regex: '^next-auth', message: 'Only lib/auth imports next-auth.' },
  transport: {
    regex: '^(next/|@/lib/web/)',
    message: 'Logic does not know the transport. That is the job of lib/web.',
  },
}

function restrict(files, names, ignores = []) {
  const patterns = names.map((name) => boundaries[name])
  return {
    files,
    ignores: [...tests, ...ignores],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  }
}

const platform = ['entryPoints', 'product', 'rawClients']

export default defineConfig(
  globalIgnores(['**/.next', '.terrace', 'lib/db/generated', 'test-results', '**/next-env.d.ts']),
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
    // `tsc` does not read tests, and a skipped one would hide a missing import.
    files: ['tests/**/*.ts', '**/*.test.ts'],
    rules: { 'no-undef': 'error' },
  },
  {
    files: ['{app,cli,components,config,lib}/**', 'middleware.ts'],
    ignores: [...tests, 'lib/env/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'process', property: 'env', message: 'Read variables through lib/env.' },
      ],
    },
  },

  restrict(['{app,components}/**'], ['rawClients', 'database', 'nextAuth']),
  restrict(['{cli,config}/**'], ['rawClients', 'nextAuth']),
  restrict(['lib/**'], [...platform, 'nextAuth', 'transport']),
  restrict(['lib/auth/**'], [...platform, 'transport']),
  restrict(['lib/{web,rest,runtime}/**'], [...platform, 'nextAuth']),
  restrict(['lib/{core,db,env}/**'], ['entryPoints', 'subjects', 'nextAuth', 'transport']),
  restrict(
    product.map((folder) => `lib/${folder}/**`),
    ['entryPoints', 'rawClients', 'tenancy', 'nextAuth', 'transport'],
  ),
)
