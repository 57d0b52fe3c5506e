// Names of an earlier release that keep working. Its import paths are in tsconfig.json.

const fields = { ip: 'address', session: 'signIn', pendingSession: 'pendingSignIn' } as const

type Fields = typeof fields

export type WithOldNames<T> = T & {
  [Name in keyof T as Name extends keyof Fields ? Fields[Name] : never]: T[Name]
}

/** For what is handed to product code: each renamed field is also there under its old name. */
export function withOldNames<T extends object>(value: T): WithOldNames<T> {
  const old = Object.entries(fields)
    .filter(([name]) => name in value)
    .map(([name, oldName]) => [oldName, value[name as keyof T]])
  return { ...value, ...Object.fromEntries(old) } as WithOldNames<T>
}

const groups = { figures: 'metrics', firstSteps: 'onboarding' } as const

type Groups = typeof groups

export type WithNewGroups<T> = {
  [Name in keyof T as Name extends keyof Groups ? Groups[Name] : Name]: T[Name]
} & T

/** For the product's messages: a group under its old name also counts under the new one. */
export function withNewGroups<T extends object>(messages: T): WithNewGroups<T> {
  const renamed = Object.entries(groups)
    .filter(([oldName]) => oldName in messages)
    .map(([oldName, name]) => [name, messages[oldName as keyof T]])
  return { ...Object.fromEntries(renamed), ...messages } as WithNewGroups<T>
}
