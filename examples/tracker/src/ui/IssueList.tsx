import { useEffect, useRef } from 'react'
import { Link, useSearchParams } from 'react-router'
import { useLoadMoreRef, useResource } from 'xstate-async-hooks'
import { issues } from '../data/resources.ts'
import { filterOf } from '../model.ts'
import { IssueControls } from './IssueControls.tsx'
import { Failure } from './RouteError.tsx'
import { titleOf } from './Sidebar.tsx'

export function IssueList() {
  const [query, setQuery] = useSearchParams()
  const filter = filterOf(query)
  const list = useResource(issues(filter), { debounce: 250, keepPreviousData: true })
  const endRef = useLoadMoreRef(list, { rootMargin: '150px' })
  const rows = list.data?.flatMap((page) => page.rows)

  return (
    <>
      <header>
        <h1>{titleOf(filter)}</h1>
        <Search value={filter.q} onChange={(q) => setQuery({ ...Object.fromEntries(query), q }, { replace: true })} />
      </header>
      <ul className="rows" aria-label="Issues" aria-busy={list.isPreviousData}>
        {rows?.map((row) => (
          <li key={row.id}>
            <small>#{row.id}</small>
            <Link to={`/issues/${row.id}`}>{row.title}</Link>
            <IssueControls row={row} />
          </li>
        ))}
      </ul>
      <div ref={endRef}>
        {list.lastError && !list.isFetching ? (
          <Failure error={list.lastError} retry={list.hasMore ? list.loadMore : list.reload} />
        ) : (
          <p className="note">{list.hasMore || !rows ? 'Loading…' : `${rows.length} in all`}</p>
        )}
      </div>
    </>
  )
}

/** The address changes a moment after each key, so it sets the box only while the user is not typing there. */
function Search({ value, onChange }: { value: string; onChange: (value: string) => void }) {
  const ref = useRef<HTMLInputElement>(null)
  useEffect(() => {
    if (ref.current !== document.activeElement) ref.current!.value = value
  }, [value])
  return (
    <input
      ref={ref}
      type="search"
      aria-label="Search"
      placeholder="Search"
      onChange={(event) => onChange(event.target.value)}
    />
  )
}
