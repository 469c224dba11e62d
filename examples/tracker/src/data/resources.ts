import { createPagedResource, createResource } from 'xstate-async-hooks/core'
import type { Filter, Issue, Page, Row } from '../model.ts'
import { api } from './api.ts'
import { cache } from './cache.ts'

// Unwatched data is kept for a day, to have something to show offline.
const lifetime = { staleTime: 30_000, gcTime: 24 * 60 * 60_000 }

/** A list for each filter. One entry holds all its pages, so they are still there on back navigation. */
export const issues = createPagedResource(
  'issues',
  (context, before: number | null, filter: Filter) =>
    api<Page>(context, 'GET', `/issues?${new URLSearchParams({ ...filter, before: String(before ?? '') })}`),
  { ...lifetime, firstPage: null, nextPage: (last) => last.next },
)

export const issue = createResource(
  'issue',
  (context, id: number) => api<Issue>(context, 'GET', `/issues/${id}`),
  lifetime,
)

/** What any list already knows of this issue. */
export function findRow(id: number): Row | undefined {
  const pages = cache.entries(issues).flatMap(({ state }) => state.data ?? [])
  return pages.flatMap((page) => page.rows).find((row) => row.id === id)
}
