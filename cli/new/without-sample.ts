// What stands in the sample's place in a blank app.

export const blankFiles = {
  'prisma/tenant/migrations/20261221110000_without_sample/migration.sql': `-- Terrace's first two migrations also made the tables of its sample, which this app has not.
DROP TABLE "attachments";
DROP TABLE "invoice_lines";
DROP TABLE "invoices";
DROP TABLE "customers";
DROP TYPE "invoice_status";
`,
  'config/metrics.ts': `import type { MetricSet } from '@/lib/terrace/config'

/** What a parent's dashboard adds up over its sub-tenants, and the console's report over all. */
export const metrics: MetricSet = {
  permission: 'workspace.read',
  kinds: { files: 'count' },
  measure: async (db) => ({ files: String(await db.storedFile.count()) }),
}
`,
  'config/onboarding.ts': `import type { OnboardingStep } from '@/lib/terrace/config'

/** What a new workspace's owner is led to, before inviting colleagues. */
export const onboardingSteps: OnboardingStep[] = []
`,
  'config/jobs.ts': `import type { Job } from '@/lib/terrace/jobs'

/** The product's background jobs. */
export const productJobs: Job[] = []
`,
  'config/services.ts': `import type { Options } from '@/lib/terrace'

/** Services whose implementation depends on an option, and so on the plan or the tenant. */
export function services(_options: Options): Record<string, never> {
  return {}
}
`,
  'app/t/[tenant]/dashboard.tsx': `import { LayoutDashboard } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Card } from '@/components/ui/card'
import { EmptyState } from '@/components/ui/empty-state'
import { PageHeader } from '@/components/ui/page-header'

/** The product's part of a workspace's first page. */
export async function Dashboard({ greeting }: { greeting: ReactNode }): Promise<ReactNode> {
  const t = await getTranslations()
  return (
    <>
      <PageHeader title={t('navigation.dashboard')} />
      {greeting}
      <Card flush>
        <EmptyState
          icon={LayoutDashboard}
          title={t('dashboard.title')}
          text={t('dashboard.text')}
        />
      </Card>
    </>
  )
}
`,
}

export const blankTexts = {
  en: {
    title: 'A place of its own for your team',
    text: 'Every company gets its own address and its own walls.',
    files: 'Files',
    empty: { title: 'Nothing here yet', text: 'Your team’s work will show here.' },
  },
  de: {
    title: 'Ein eigener Ort für Ihr Team',
    text: 'Jedes Unternehmen bekommt seine eigene Adresse und seine eigenen vier Wände.',
    files: 'Dateien',
    empty: { title: 'Hier ist noch nichts', text: 'Die Arbeit Ihres Teams erscheint hier.' },
  },
  fr: {
    title: 'Un espace bien à elle pour votre équipe',
    text: 'Chaque entreprise a sa propre adresse et ses propres murs.',
    files: 'Fichiers',
    empty: { title: 'Rien pour l’instant', text: 'Le travail de votre équipe s’affichera ici.' },
  },
}
