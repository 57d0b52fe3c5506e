import { type Language, languages } from '@/lib/terrace/foundation/i18n/languages'
import { editJson, type Json, removeKeys } from './edits'
import type { Project } from './project'
import { emptyTexts } from './without-sample'

const keys = [
  ...['customers', 'invoices', 'navigation.customers', 'navigation.invoices'],
  ...['audit.customer', 'audit.invoice', 'auditLog.subjects.customer', 'auditLog.subjects.invoice'],
  ...['errors.customer', 'errors.invoice', 'mail.invoice', 'mail.reminder'],
  ...['plans.limits.invoicesPerMonth', 'errors.plan.limits.invoicesPerMonth'],
  ...['landing.features.invoices', 'landing.features.revenue'],
  ...['firstSteps.steps.customer', 'firstSteps.steps.invoice'],
  ...['options.invoiceNumbering', 'options.overdueReminders', 'options.currency.hint'],
  ...['options.paymentUrl', 'options.paymentSecret'],
]

const phrases = [
  ...['Invoicing', 'See customers', 'Add, change and delete customers'],
  ...['See invoices', 'Write, send and settle invoices'],
]

function reword(messages: Json, language: Language): void {
  const { title, text, files, empty } = emptyTexts[language]
  removeKeys(messages, keys)
  Object.assign(messages.landing as Json, { title, text })
  messages.dashboard = empty
  messages.figures = { files }
}

export function removeSampleMessages(project: Project): void {
  for (const language of languages)
    editJson(project, `messages/${language}.json`, (messages) => reword(messages, language))
  editJson(project, 'messages/phrases.json', (json) => removeKeys(json, phrases))
}
