import { describeEntry } from '@/lib/terrace/management/audit-log/describe-entry'
import { readAuditLog } from '@/lib/terrace/management/audit-log/read-audit-log'
import { csvRoute } from '@/lib/terrace/transport/web/csv-route'

export const GET = csvRoute('audit', readAuditLog, (t, phrase) => ({
  [t('auditLog.timeUtc')]: ({ createdAt }) => createdAt,
  [t('auditLog.who')]: ({ actorName }) => actorName,
  [t('fields.email')]: ({ actorEmail }) => actorEmail,
  [t('auditLog.action')]: ({ action }) => action,
  [t('auditLog.what')]: (entry) => describeEntry(entry, t, phrase),
  [t('auditLog.from')]: ({ address }) => address,
  [t('auditLog.details')]: ({ details }) => JSON.stringify(details),
}))
