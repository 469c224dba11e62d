import type { SyntheticEvent } from 'react'
import { editText } from '../data/writes.ts'
import { toRow, toText, type Issue, type Text } from '../model.ts'
import { useShell } from './Shell.tsx'

/** `original` is the issue as it was when the editing began. By that, the server can tell a conflict. */
export function TextEditor({ original, onClose }: { original: Issue; onClose: () => void }) {
  const { outbox } = useShell()

  async function save(event: SyntheticEvent<HTMLFormElement>) {
    event.preventDefault()
    const text = Object.fromEntries(new FormData(event.currentTarget)) as Text
    const isStored = await outbox.run(editText(toRow(original), toText(original), text))
    if (isStored) onClose()
  }

  return (
    <form className="card" onSubmit={save}>
      <input name="title" aria-label="Title" defaultValue={original.title} required pattern=".*\S.*" autoFocus />
      <textarea name="description" aria-label="Description" defaultValue={original.description} />
      <p className="actions">
        <button className="primary">Save</button>
        <button type="button" onClick={onClose}>
          Cancel
        </button>
      </p>
    </form>
  )
}
