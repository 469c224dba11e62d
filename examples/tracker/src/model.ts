// What the app and its server agree on.

export const USERS = ['Ada', 'Grace', 'Linus'] as const
export const STATUSES = ['To do', 'In progress', 'Done'] as const
export const CONDITIONS = ['normal', 'slow', 'flaky', 'offline'] as const

export type User = (typeof USERS)[number]
export type Status = (typeof STATUSES)[number]
export type Condition = (typeof CONDITIONS)[number]

export type Login = { user: User; accessToken: string; refreshToken: string }

/** What a list knows of an issue. */
export type Row = { id: number; title: string; label: string; status: Status; assignee: User }
export type Comment = { id: string; author: User; text: string }
export type Issue = Row & { description: string; comments: Comment[] }

export type Fields = Partial<Pick<Row, 'status' | 'assignee'>>
export type Text = Pick<Issue, 'title' | 'description'>

/** Rows come newest first. The next page has the ids below `next`. */
export type Page = { rows: Row[]; next: number | null }
/** An empty string matches all. */
export type Filter = { status: string; assignee: string; q: string }

export const toText = ({ title, description }: Text): Text => ({ title, description })
export const toRow = ({ id, title, label, status, assignee }: Row): Row => ({ id, title, label, status, assignee })

export function filterOf(query: URLSearchParams): Filter {
  return { status: query.get('status') ?? '', assignee: query.get('assignee') ?? '', q: query.get('q') ?? '' }
}

export function matches(row: Row, { status, assignee, q }: Filter): boolean {
  return (
    (!status || row.status === status) &&
    (!assignee || row.assignee === assignee) &&
    row.title.toLowerCase().includes(q.trim().toLowerCase())
  )
}
