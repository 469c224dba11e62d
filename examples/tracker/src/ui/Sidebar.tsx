import { createSearchParams, Link, useLocation } from 'react-router'
import { useOutbox } from 'xstate-async-hooks/sync'
import { messageOf } from '../data/api.ts'
import { cache } from '../data/cache.ts'
import { logOut, type Session } from '../data/session.ts'
import { filterOf, STATUSES, type Filter, type Row } from '../model.ts'
import { ServerControls } from './ServerControls.tsx'

export const titleOf = ({ status, assignee }: Partial<Filter>) =>
  status || (assignee ? `${assignee}’s issues` : 'All issues')

export function Sidebar({ session: { user, outbox } }: { session: Session }) {
  const { pathname, search } = useLocation()
  const current = pathname === '/' && titleOf(filterOf(new URLSearchParams(search)))
  const views: Record<string, string>[] = [{}, { assignee: user }, ...STATUSES.map((status) => ({ status }))]
  const calls = useOutbox(outbox)

  function askAndLogOut() {
    const hasUnsaved = calls.length > 0 || cache.runs({ kind: 'write' }).length > 0
    if (!hasUnsaved || confirm('Some changes are not saved, and will be lost. Log out?')) logOut()
  }

  return (
    <aside>
      <p className="brand">Tracker</p>
      <nav>
        {views.map((view) => (
          <Link key={titleOf(view)} to={`/?${createSearchParams(view)}`} aria-current={titleOf(view) === current}>
            {titleOf(view)}
          </Link>
        ))}
      </nav>
      <section className="outbox" aria-label="Outbox">
        <h2>{calls.length ? `${calls.length} not saved yet` : 'Nothing waits to be sent'}</h2>
        {calls.map(({ id, name, args, status, error }) => (
          <p key={id}>
            #{(args[0] as Row).id} {name} <small>{status === 'failed' ? messageOf(error) : status}</small>
            {status === 'failed' && (
              <span>
                <button onClick={() => outbox.retry(id)}>Retry</button>
                <button onClick={() => outbox.discard(id)}>Discard</button>
              </span>
            )}
          </p>
        ))}
      </section>
      <ServerControls />
      <footer>
        <span className="avatar" data-value={user} /> {user} <button onClick={askAndLogOut}>Log out</button>
      </footer>
    </aside>
  )
}
