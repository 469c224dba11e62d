import { useSyncExternalStore } from 'react'
import { Navigate, Outlet, ScrollRestoration, useOutletContext } from 'react-router'
import { useAsyncPool, useIsFetching } from 'xstate-async-hooks'
import { login } from '../data/login.ts'
import { getSession, type Session } from '../data/session.ts'
import { deleteIssue, deleteIssueOptions } from '../data/writes.ts'
import type { Row } from '../model.ts'
import { ConflictDialog } from './ConflictDialog.tsx'
import { ErrorToast } from './ErrorToast.tsx'
import { Sidebar } from './Sidebar.tsx'

export const useSession = () => useSyncExternalStore(login.subscribe, getSession)
export const useShell = () => useOutletContext<Session & { remove: (row: Row) => void }>()

export function Shell() {
  // A logout unmounts the pages at once, without waiting for the router, so none of them loads again.
  const session = useSession()
  return session ? <Frame key={session.user} session={session} /> : <Navigate to="/login" replace />
}

function Frame({ session }: { session: Session }) {
  // Each issue has a lane, and so its own time to undo. The pool is here so that it outlives the pages.
  const deletions = useAsyncPool(deleteIssue, { ...deleteIssueOptions, key: (row) => row.id })
  const undoable = [...deletions.lanes.keys()].filter((id) => deletions.matches(id, 'undoable'))

  return (
    <div className="shell">
      <LoadingBar />
      <Sidebar session={session} />
      <main>
        <Outlet context={{ ...session, remove: deletions.run }} />
      </main>
      <div className="toasts">
        {undoable.map((id) => (
          <p key={id} role="status" className="toast">
            Deleted #{id} <button onClick={() => deletions.send(id, { type: 'undo' })}>Undo</button>
          </p>
        ))}
        <ErrorToast />
      </div>
      <ConflictDialog outbox={session.outbox} />
      <ScrollRestoration />
    </div>
  )
}

function LoadingBar() {
  return <progress className="loading-bar" aria-label="Loading" hidden={useIsFetching({ kind: 'read' }) === 0} />
}
