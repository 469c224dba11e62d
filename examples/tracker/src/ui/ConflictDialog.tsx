import { useOutbox, type Outbox } from 'xstate-async-hooks/sync'
import { theirsIn, type editText } from '../data/writes.ts'
import type { Text } from '../model.ts'

const showModal = (dialog: HTMLDialogElement | null) => dialog?.showModal()

/** An edit made offline meets its conflict much later, so this shows on any page, and in every tab. */
export function ConflictDialog({ outbox }: { outbox: Outbox }) {
  const call = useOutbox(outbox).find(({ state }) => state === 'conflict')
  if (!call) return null
  const [row, , mine] = call.args as Parameters<typeof editText>

  return (
    // Later calls wait behind this one, so Escape does not dismiss it.
    <dialog ref={showModal} onClose={(event) => showModal(event.currentTarget)} aria-labelledby="conflict">
      <h2 id="conflict">Issue #{row.id} changed while you were editing it</h2>
      <Version name="Theirs" text={theirsIn(call.error)} keep={() => outbox.send(call.id, { type: 'discard' })} />
      <Version name="Yours" text={mine} keep={() => outbox.send(call.id, { type: 'overwrite' })} />
    </dialog>
  )
}

function Version({ name, text, keep }: { name: string; text: Text; keep: () => void }) {
  return (
    <section className="card" aria-label={name}>
      <b>{text.title}</b>
      <p>{text.description}</p>
      <button onClick={keep}>Keep {name.toLowerCase()}</button>
    </section>
  )
}
