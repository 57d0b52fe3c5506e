'use client'

import { clsx } from 'clsx'
import { Circle, CircleCheck } from 'lucide-react'
import { useTranslations } from 'next-intl'
import { type ReactNode, useEffect, useRef, useState } from 'react'
import { SlugField } from '@/components/slug-field'
import { Spinner } from '@/components/ui/button'
import { FieldErrors } from '@/components/ui/field'
import { Submit, useFormState } from '@/components/ui/form'
import { Link } from '@/components/ui/link'
import { type Step, steps } from '@/lib/terrace/management/provisioning/steps'

/** How many steps the server says are done. */
function useStepsDone(): number {
  const [done, setDone] = useState(0)
  useEffect(() => {
    const timer = setInterval(() => {
      fetch('/sign-up/progress')
        .then((response) => response.json() as Promise<{ step: Step | 'done' | null }>)
        .then(({ step }) => {
          const reached = step === 'done' ? steps.length : step ? steps.indexOf(step) : 0
          setDone((before) => Math.max(before, reached))
        })
        .catch(() => undefined) // The form reports a lost connection.
    }, 300)
    return () => clearInterval(timer)
  }, [])
  return done
}

function Steps(): ReactNode {
  const t = useTranslations('signUp.setup.steps')
  const done = useStepsDone()
  return (
    <ol className="grid gap-3">
      {steps.map((step, index) => (
        <li
          key={step}
          aria-current={index === done ? 'step' : undefined}
          className={clsx('flex items-center gap-3', index > done && 'text-muted')}
        >
          {index < done && <CircleCheck className="size-4 text-good" aria-hidden />}
          {index === done && <Spinner />}
          {index > done && <Circle className="size-4" aria-hidden />}
          {t(step)}
        </li>
      ))}
    </ol>
  )
}

/** Sends its form at once, and shows the steps. After a failure it offers another try. */
export function Progress({ slug }: { slug: string }): ReactNode {
  const t = useTranslations('signUp')
  const { errors, pending } = useFormState()
  const button = useRef<HTMLButtonElement>(null)
  useEffect(() => button.current?.click(), [])

  if (pending) return <Steps />
  if (!errors) return <Submit ref={button}>{t('setup.start')}</Submit>
  return (
    <>
      <FieldErrors name="plan" />
      <SlugField defaultValue={slug} />
      <Submit>{t('submit')}</Submit>
      <Link href="/sign-up" className="text-center link">
        {t('setup.back')}
      </Link>
    </>
  )
}
