// What also runs in the browser. The other entry modules are for the server.

export { withQuery } from './foundation/core/paths'
export { dateFormat, numberFormat } from './foundation/i18n/formats'
export type { Messages } from './foundation/i18n/messages'
