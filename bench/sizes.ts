export type Sizes = {
  seconds: number
  schemas: number
  migrated: number
  prismaSchemas: number
  provisioned: number
  invoices: number
  rows: number
  pooled: number
  largeSchemas: number
}

/** The targets are stated for the full sizes. The quick ones show a change's direction. */
export const sizes: Record<'quick' | 'full', Sizes> = {
  quick: {
    seconds: 1,
    schemas: 60,
    migrated: 40,
    prismaSchemas: 1,
    provisioned: 1,
    invoices: 20_000,
    rows: 20_000,
    pooled: 500,
    largeSchemas: 40,
  },
  full: {
    seconds: 6,
    schemas: 10_000,
    migrated: 1000,
    prismaSchemas: 20,
    provisioned: 5,
    invoices: 100_000,
    rows: 1_000_000,
    pooled: 100_000,
    largeSchemas: 1000,
  },
}

export const grouped = (number: number): string => number.toLocaleString('en')
