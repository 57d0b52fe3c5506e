import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { Field, FieldErrors } from '@/components/ui/field'
import { eventTypes } from '@/lib/terrace/kernel/webhooks/events'
import { auditSubjects } from '@/lib/terrace/management/audit-log/read-audit-log'

export function WebhookFields({
  url,
  needsUrl,
  events = [],
}: {
  url?: string
  needsUrl?: boolean
  events?: string[]
}): ReactNode {
  const t = useTranslations()
  return (
    <>
      <Field
        name="url"
        type="url"
        label={t('webhooks.url')}
        hint={needsUrl && url ? t('webhooks.setAgain.urlHint', { url }) : undefined}
        defaultValue={needsUrl ? undefined : url}
        autoComplete="off"
        required
      />
      <div className="gap-6 sm:columns-2 lg:columns-3">
        {auditSubjects.map((subject) => (
          <fieldset key={subject} className="mb-3 break-inside-avoid">
            <legend className="font-medium">{t(`auditLog.subjects.${subject}`)}</legend>
            {eventTypes
              .filter((type) => type.startsWith(`${subject}.`))
              .map((type) => (
                <label key={type} className="flex min-h-6 items-center gap-2 font-mono text-xs">
                  <input
                    type="checkbox"
                    name={`events.${eventTypes.indexOf(type)}`}
                    value={type}
                    defaultChecked={events.includes(type)}
                    className="size-4 accent-accent"
                  />
                  {type}
                </label>
              ))}
          </fieldset>
        ))}
      </div>
      <FieldErrors name="events" />
    </>
  )
}
