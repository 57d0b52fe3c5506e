import { z } from 'zod'
import { HOUR } from '@/lib/terrace/foundation/core/time'
import { line } from '@/lib/terrace/foundation/input/fields'
import { trustLevels } from '@/lib/terrace/identity/providers/trust'
import { SESSION_LIFETIME } from '@/lib/terrace/identity/sessions/sessions'

// Only the shape. Whether this installation takes a URL or a name is decided as it is restored, so
// that one which it refuses does not hold up the rest.

const text = z.string()
const trust = z.enum(trustLevels).optional()

const provider = z.discriminatedUnion('protocol', [
  z.object({ protocol: z.literal('oidc'), issuer: text, clientId: text, trust }),
  z.object({
    protocol: z.literal('saml'),
    entityId: text,
    signInUrl: text,
    certificates: z.array(text),
    takesOnlyPost: z.boolean().optional(),
    wantsSignedRequests: z.boolean().optional(),
    signsRequests: z.boolean().optional(),
    metadataUrl: text.optional(),
    needsMetadataUrl: z.boolean().optional(),
    trust,
  }),
])

export const settingsSchema = z.object({
  domains: z.array(
    z.object({ purpose: z.enum(['host', 'email']), name: text, isPrimary: z.boolean() }),
  ),
  webhooks: z.array(
    z.object({
      id: z.uuid(),
      url: text,
      needsUrl: z.boolean(),
      events: z.array(text),
      isEnabled: z.boolean(),
    }),
  ),
  signIn: z.object({
    requiresSso: z.boolean(),
    requiresSecondFactor: z.boolean(),
    maxSignInHours: z
      .int()
      .min(1)
      .max(SESSION_LIFETIME / HOUR)
      .nullable(),
    connection: z
      .object({ provider, withheld: z.array(text), defaultRole: text.nullable() })
      .nullable(),
  }),
  groups: z.array(
    z.object({
      id: z.uuid(),
      name: line(256),
      externalId: text.nullable(),
      role: text.nullable(),
      members: z.array(z.uuid()),
    }),
  ),
  formerLogins: z.array(z.object({ login: text, member: z.uuid().nullable() })),
  replyAddress: text.nullable(),
  /** The names of the API keys that worked. */
  keys: z.array(text),
})

export type Settings = z.output<typeof settingsSchema>
