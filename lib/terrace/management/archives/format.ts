import { z } from 'zod'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { email } from '@/lib/terrace/foundation/input/fields'
import { settingsSchema } from './settings/settings-format'

// An archive is gzipped lines of JSON. docs/archives.md describes them.

export const FORMAT = 'terrace-archive'
export const VERSION = 2

const instant = z.iso.datetime().transform((text) => new Date(text))
const name = z.string().min(1).max(256)

/** The platform reads these two, and only gives the rest back. */
const scimAttributes = z.looseObject({
  name: z.record(z.string(), z.string()).optional(),
  emails: z.array(z.looseObject({ value: z.string().optional() })).optional(),
})

export const headerSchema = z.object({
  format: z.literal(FORMAT),
  version: z.int().min(1),
  exportedAt: instant,
  tenant: z.object({
    id: z.uuid(),
    slug: name,
    name,
    plan: name,
    planVersion: z.int(),
    trialEndsAt: instant.nullable().default(null),
    trialPlan: name.nullable().default(null),
    isLapsed: z.boolean().default(false),
    parentId: z.uuid().nullable(),
    region: name.nullable(),
    /** Version 1 has none. */
    isolation: z.enum(isolations).optional(),
    options: z.record(z.string(), z.json()).default({}),
  }),
  migrations: z.array(z.object({ name, checksum: name })).min(1),
  counters: z.record(name, z.string().regex(/^-?\d{1,19}$/)).default({}),
  /** Here and not in lines of their own, which earlier releases would take for damage. */
  nonMembers: z.array(z.object({ id: z.uuid(), name, accountId: z.uuid().nullable() })).default([]),
  /** Version 1 has none. */
  settings: settingsSchema.optional(),
})

export const entrySchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('role'),
    key: name,
    name,
    description: z.string(),
    permissions: z.array(name),
  }),
  z.object({
    type: z.literal('member'),
    id: z.uuid().optional(),
    email,
    name,
    /** Since version 2, without those that come from groups. */
    roles: z.array(name),
    joinedAt: instant,
    isActive: z.boolean().default(true),
    hasAccount: z.boolean().default(true),
    userName: z.string().min(1).toLowerCase().nullable().default(null),
    externalId: z.string().nullable().default(null),
    attributes: scimAttributes.default({}),
    ssoSubject: z.string().min(1).nullable().default(null),
  }),
  z.object({
    type: z.literal('invitation'),
    email,
    name: name.nullable(),
    role: name,
    invitedBy: name,
    /** The email address of the member whom it ends with. */
    maker: email.optional(),
    expiresAt: instant,
  }),
  z.object({
    type: z.literal('event'),
    id: z.uuid(),
    action: name,
    details: z.record(z.string(), z.union([z.string(), z.number(), z.null()])),
    actorKind: name,
    actorId: z.uuid().nullable(),
    actorName: z.string(),
    actorEmail: z.string().nullable(),
    address: z.string().nullable(),
    createdAt: instant,
  }),
  /** Its rows follow, each as an array. */
  z.object({ type: z.literal('table'), name, columns: z.array(z.string()) }),
  /** Of every line before it. */
  z.object({ type: z.literal('end'), sha256: name }),
])

export type Header = z.output<typeof headerSchema>
export type Entry = z.output<typeof entrySchema>
export type EntryOf<Type extends Entry['type']> = Extract<Entry, { type: Type }>
