import { useState, type SyntheticEvent } from 'react'
import { useNavigate, useParams } from 'react-router'
import { useResource } from 'xstate-async-hooks'
import { hasStatus } from '../data/api.ts'
import { findRow, issue } from '../data/resources.ts'
import { addComment } from '../data/writes.ts'
import { toRow, type Issue } from '../model.ts'
import { IssueControls } from './IssueControls.tsx'
import { Failure } from './RouteError.tsx'
import { useShell } from './Shell.tsx'
import { TextEditor } from './TextEditor.tsx'

function fromRow(id: number): Issue | undefined {
  const row = findRow(id)
  return row && { ...row, description: 'Loading…', comments: [] }
}

export function IssuePage() {
  const id = Number(useParams().id)
  const navigate = useNavigate()
  const { data, isPlaceholder, lastError, reload } = useResource(issue(id), { placeholderData: fromRow })
  const [editing, setEditing] = useState<Issue>()

  // A failed reload leaves the old data on show, unless the issue has gone.
  if (!data || hasStatus(lastError, 404)) return lastError && <Failure error={lastError} retry={reload} />

  return (
    <article key={id} inert={isPlaceholder} aria-busy={isPlaceholder}>
      <header>
        <small>Issue #{id}</small>
        <IssueControls row={data} onDelete={() => navigate('/')} />
      </header>
      {editing?.id === id ? (
        <TextEditor original={editing} onClose={() => setEditing(undefined)} />
      ) : (
        <section className="card">
          <h1>{data.title}</h1>
          <p>{data.description}</p>
          <button onClick={() => setEditing(data)}>Edit</button>
        </section>
      )}
      <Comments issue={data} />
    </article>
  )
}

function Comments({ issue }: { issue: Issue }) {
  const { user, outbox } = useShell()

  async function add(event: SyntheticEvent<HTMLFormElement>) {
    event.preventDefault()
    const form = event.currentTarget
    // The id is made here, because offline there is no server to ask for one.
    const comment = { id: crypto.randomUUID(), author: user, text: String(new FormData(form).get('text')) }
    const isStored = await outbox.run(addComment(toRow(issue), comment))
    if (isStored) form.reset()
  }

  return (
    <>
      <ul className="comments" aria-label="Comments">
        {issue.comments.map(({ id, author, text }) => (
          <li key={id}>
            <span className="avatar" data-value={author} /> <b>{author}</b> {text}
          </li>
        ))}
      </ul>
      <form className="actions" onSubmit={add}>
        <input name="text" aria-label="Comment" placeholder="Write a comment" required pattern=".*\S.*" />
        <button className="primary">Send</button>
      </form>
    </>
  )
}
