import { useState } from 'react'
import { fetchData, useAsyncCallback, useFetch, type TaskContext } from 'xstate-async-hooks'
import { useHotkeys } from 'xstate-async-hooks/hotkey'
import type { Note } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { Failure } from '../ui/Failure'

const putNote = ({ signal }: TaskContext, text: string) =>
  fetchData<Note>('/api/note', { method: 'PUT', json: { text }, signal })

const modKey = /Mac|iPhone|iPad/.test(navigator.platform) ? '⌘' : 'Ctrl'

export function Hotkeys() {
  const [draft, setDraft] = useState<string>()
  const note = useFetch<Note>('/api/note', undefined, { label: 'note', retry: 2 })

  const save = useAsyncCallback(putNote, {
    label: 'save note',
    concurrency: 'queueLatest',
    onSuccess: (saved) => note.setData(saved),
    // A save that was cancelled may have reached the server all the same.
    onCancel: (reason) => reason === 'cancelled' && note.reload(),
  })

  const text = draft ?? note.data?.text ?? ''
  const isEdited = draft !== undefined && draft !== note.data?.text
  const canSave = isEdited || save.isFetching

  function onSave(event: { preventDefault(): void }) {
    event.preventDefault() // or the browser offers to save the page
    if (canSave) save.run(text)
  }

  useHotkeys(window, [
    [['mod', 's'], onSave],
    ['esc', save.cancel],
  ])

  const actions = (
    <>
      <Button onClick={save.cancel} disabled={!save.isFetching}>
        Cancel
      </Button>
      <Button className="primary" onClick={onSave} disabled={!canSave}>
        Save
      </Button>
    </>
  )

  return (
    <Card title="Bench notes" state={save} actions={actions}>
      <div className="panel">
        <textarea
          aria-label="Note"
          rows={6}
          maxLength={2000}
          readOnly={!note.data}
          placeholder={note.isLoading ? 'Loading' : undefined}
          value={text}
          onChange={(event) => setDraft(event.target.value)}
        />
        <p className="spread muted">
          <span role="status">
            {save.isFetching
              ? 'Saving'
              : isEdited
                ? 'Not saved'
                : note.data && `Saved as revision ${note.data.revision}`}
          </span>
          <span className="keys">
            <kbd>{modKey}</kbd> <kbd>S</kbd> saves, <kbd>Esc</kbd> cancels
          </span>
        </p>
      </div>
      <Failure error={note.error} onRetry={note.reload} />
      <Failure error={save.error}>The note was not saved.</Failure>
    </Card>
  )
}
