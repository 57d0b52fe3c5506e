'use client'

import { type ReactNode, useId } from 'react'

type Props = { title: string; text: string; onClose: () => void; children: ReactNode }

// The browser's own dialog keeps focus inside, and closes on Escape. It gives focus back when it is
// closed, but not when it is taken off the page.
function showModal(dialog: HTMLDialogElement): () => void {
  const opener = document.activeElement as HTMLElement | null
  if (!dialog.open) dialog.showModal()
  return () => {
    if (dialog.open) queueMicrotask(() => !dialog.isConnected && opener?.focus())
  }
}

export function closeDialog({ currentTarget }: { currentTarget: Element }): void {
  currentTarget.closest('dialog')?.close()
}

/** Open for as long as it is rendered. */
export function Dialog({ title, text, onClose, children }: Props): ReactNode {
  const id = useId()
  return (
    <dialog
      ref={showModal}
      onClose={onClose}
      aria-labelledby={`${id}-title`}
      aria-describedby={`${id}-text`}
      className="m-auto w-[calc(100%-2rem)] max-w-md rounded-xl border bg-surface p-6 text-left whitespace-normal text-ink shadow-xl backdrop:bg-black/50"
    >
      <h2 id={`${id}-title`} className="text-base font-semibold">
        {title}
      </h2>
      <p id={`${id}-text`} className="mt-1.5 mb-5 text-muted">
        {text}
      </p>
      {children}
    </dialog>
  )
}
