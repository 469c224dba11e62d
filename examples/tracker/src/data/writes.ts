import type { HttpError, Patch, TaskContext, WriteOptions } from 'xstate-async-hooks/core'
import { withConflict, withUndo } from 'xstate-async-hooks/recipes'
import { createWrite } from 'xstate-async-hooks/sync'
import { matches, toRow } from '../model.ts'
import type { Comment, Fields, Issue, Page, Row, Text } from '../model.ts'
import { api } from './api.ts'
import { authed } from './cache.ts'
import { issue, issues } from './resources.ts'

const without = (pages: Page[], id: number) =>
  pages.map((page) => ({ ...page, rows: page.rows.filter((row) => row.id !== id) }))

/** Shows a change on the issue's page and in every list: the row leaves those that it no longer fits, and joins others. */
function patchEverywhere(patch: Patch<void>, row: Row, change: Partial<Issue>) {
  patch(issue(row.id), (old) => ({ ...old, ...change }))
  patch(issues, (pages, filter) => {
    const listed = pages.flatMap((page) => page.rows).find(({ id }) => id === row.id)
    const changed = toRow({ ...(listed ?? row), ...change })
    const others = without(pages, row.id)
    const home = others.find(({ next }) => next === null || row.id >= next)
    if (home && matches(changed, filter)) home.rows = [...home.rows, changed].sort((a, b) => b.id - a.id)
    return others
  })
}

// These three go through the outbox, which stores each call before it sends it.

export const setFields = createWrite(
  'set fields',
  (context, row: Row, fields: Fields) => api(context, 'PATCH', `/issues/${row.id}`, fields),
  { patches: patchEverywhere },
)

export const addComment = createWrite(
  'add comment',
  (context, row: Row, comment: Comment) => api(context, 'POST', `/issues/${row.id}/comments`, comment),
  {
    // A load may already hold the comment, so this is safe to repeat.
    patches: (patch, row, comment) =>
      patch(issue(row.id), (old) => ({
        ...old,
        comments: [...old.comments.filter(({ id }) => id !== comment.id), comment],
      })),
  },
)

/** The text that the server has, from the body of a 409. */
export const theirsIn = (conflict: unknown) => (conflict as HttpError).body as Text

export const conflicting = withConflict(authed, {
  overwrite: ([row, , to]: [Row, Text, Text], conflict) => [row, theirsIn(conflict), to],
})

/** If the server's text is no longer `from`, the call waits in the state `conflict` until the user chooses. */
export const editText = createWrite(
  'edit text',
  (context, row: Row, from: Text, to: Text) => api(context, 'PUT', `/issues/${row.id}/text`, { from, to }),
  {
    machine: conflicting,
    patches: (patch, row, _, to) => patchEverywhere(patch, row, to),
    // If the user keeps the other text, it must be loaded.
    invalidates: (row) => [issue(row.id), issues],
  },
)

export const writes = [setFields, addComment, editText]

// A delete first waits in the state `undoable`, in this tab. It is a task and its options, for a hook or a test to run.

export const undoable = withUndo(authed)

export const deleteIssue = (context: TaskContext, row: Row) => api(context, 'DELETE', `/issues/${row.id}`)

export const deleteIssueOptions = {
  label: 'delete issue',
  machine: undoable,
  patches: (patch, row) => patch(issues, (pages) => without(pages, row.id)),
  invalidates: (row) => [issue(row.id), issues],
} satisfies WriteOptions<void, [Row], typeof undoable>
