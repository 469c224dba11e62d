import { StrictMode, useRef, useState } from 'react'
import { createRoot } from 'react-dom/client'
import { createHotkey, useHotkey, useHotkeys } from 'xstate-async-hooks/hotkey'

function Page() {
  const [log, setLog] = useState<string[]>([])
  const [draft, setDraft] = useState('')
  const [isOpen, setIsOpen] = useState(false)
  const [form, setForm] = useState<HTMLFormElement | null>(null)
  const editor = useRef<HTMLTextAreaElement>(null)
  const search = useRef<HTMLInputElement>(null)

  const handle = (line: string) => (event: { preventDefault: () => void }) => {
    event.preventDefault()
    setLog((lines) => [...lines, line])
  }

  useHotkeys(editor, [
    [['mod', 's'], handle(`save ${draft}`)],
    [['mod', 'shift', 's'], handle('save as')],
    ['esc', handle('cancel')],
  ])
  useHotkeys(window, [
    ['esc', handle('window esc')],
    ['f2', handle('f2')],
    ['up', handle('up')],
    [['alt', 1], handle('alt 1')],
    [['ctrl', 'space'], handle('ctrl space')],
    [['ctrl', '/'], handle('ctrl slash')],
  ])
  useHotkey(search, 'enter', handle('search'))
  useHotkey(form, 'esc', handle('form esc'))

  return (
    <main>
      <textarea aria-label="Editor" ref={editor} value={draft} onChange={(event) => setDraft(event.target.value)} />
      <input aria-label="Message" onKeyDown={createHotkey('enter', handle('send'))} />
      <button onClick={() => setIsOpen(!isOpen)}>Toggle</button>
      {isOpen && <input aria-label="Search" ref={search} />}
      <form ref={setForm}>
        <input aria-label="Current password" name="current" />
        <input aria-label="New password" name="next" />
      </form>
      <ol>
        {log.map((line, index) => (
          <li key={index}>{line}</li>
        ))}
      </ol>
    </main>
  )
}

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <Page />
  </StrictMode>,
)
