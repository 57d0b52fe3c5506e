'use client'

import { useTranslations } from 'next-intl'
import { type ReactNode, useRef, useState } from 'react'
import type { FormAction } from '@/lib/terrace/transport/web/form-state'
import { Select } from './field'
import { toFormData, useAction } from './use-action'

export type Choice = { value: string; label: string }

type Props = {
  name: string
  label: string
  choices: Choice[]
  chosen?: Choice
  /** Gets a `query` and a `limit`, and replies with the choices that match it. */
  find?: FormAction<Choice[]>
  required?: boolean
}

const MANY = 20

const findNothing: FormAction<Choice[]> = () => Promise.resolve({})

/** A list of records to choose one from, with a search once there are many. */
export function Picker({ choices, chosen: initial, find, ...select }: Props): ReactNode {
  const t = useTranslations('ui')
  const { state, run } = useAction(find ?? findNothing)
  const [chosen, setChosen] = useState(initial)
  const timer = useRef<number>(undefined)

  const found = state?.done?.value ?? choices
  const isListed = found.some(({ value }) => value === chosen?.value)
  const options = chosen && !isListed ? [chosen, ...found] : found

  function search(query: string): void {
    clearTimeout(timer.current)
    timer.current = window.setTimeout(() => run(toFormData({ query, limit: '100' })), 250)
  }

  const searchBox = find && choices.length > MANY && (
    <input
      type="search"
      className="control"
      aria-label={t('find', { label: select.label })}
      placeholder={t('findMore')}
      maxLength={200}
      onChange={(event) => search(event.target.value)}
      onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
    />
  )
  return (
    <div className="grid grid-cols-1 gap-1.5">
      <Select
        {...select}
        defaultValue={chosen?.value ?? ''}
        hint={select.required && choices.length === 0 && t('nothingToChoose')}
        onChange={(event) => setChosen(options.find(({ value }) => value === event.target.value))}
      >
        <option value="">{t(select.required ? 'choose' : 'none')}</option>
        {options.map(({ value, label }) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </Select>
      {searchBox}
    </div>
  )
}
