import { useEffect, useId, useRef, type ReactNode } from 'react'
import { useHotkey } from 'xstate-async-hooks/hotkey'

interface QuestionProps {
  yes: string
  no: string
  onYes: () => void
  onNo: () => void
  children: ReactNode
}

/** Asks in place. It is not a modal dialog, which would lock the devtools just when the chart is worth a look. */
export function Question({ yes, no, onYes, onNo, children }: QuestionProps) {
  const id = useId()
  const safeAnswer = useRef<HTMLButtonElement>(null)
  useHotkey(window, 'esc', onNo)

  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null
    safeAnswer.current?.focus()
    return () => opener?.focus()
  }, [])

  return (
    <div className="notice warn question" role="alertdialog" aria-labelledby={id}>
      <span id={id}>{children}</span>
      <div className="actions">
        <button ref={safeAnswer} onClick={onNo}>
          {no}
        </button>
        <button className="primary" onClick={onYes}>
          {yes}
        </button>
      </div>
    </div>
  )
}
