// For tests of product code, on a real database.

export { codesOf, makeMember, makeOwner, signedIn, valueOf } from '@/tests/support/factories'
export { setUpInstallation } from '@/tests/support/installation'
export { connectMcp } from '@/tests/support/mcp'
export { makeKey, rest } from '@/tests/support/rest'
