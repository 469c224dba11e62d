import { redirect, type LoaderFunctionArgs, type RouteObject } from 'react-router'
import { cache } from './data/cache.ts'
import { findRow, issue, issues } from './data/resources.ts'
import { getSession } from './data/session.ts'
import { filterOf } from './model.ts'
import { IssueList } from './ui/IssueList.tsx'
import { IssuePage } from './ui/IssuePage.tsx'
import { LoginPage } from './ui/LoginPage.tsx'
import { RouteError } from './ui/RouteError.tsx'
import { Shell } from './ui/Shell.tsx'

async function requireSession() {
  const session = getSession()
  if (!session) throw redirect('/login')
  // So the first render after a reload already shows the changes that are not sent yet.
  await session.outbox.ready
}

// A loader only fills the cache. Its page reads the same key, and so follows every later change.

async function loadList({ request }: LoaderFunctionArgs) {
  await cache.ensure(issues(filterOf(new URL(request.url).searchParams)))
}

async function loadIssue({ params }: LoaderFunctionArgs) {
  const id = Number(params.id)
  // With a row from a list, the page has something to show, and need not wait.
  if (!findRow(id)) await cache.ensure(issue(id))
}

export const routes: RouteObject[] = [
  { path: '/login', Component: LoginPage },
  {
    path: '/',
    middleware: [requireSession],
    Component: Shell,
    hydrateFallbackElement: <progress className="loading-bar" aria-label="Loading" />,
    children: [
      {
        index: true,
        loader: loadList,
        // Typing a search replaces the address. The list debounces that load itself.
        shouldRevalidate: ({ nextUrl }) => !nextUrl.searchParams.has('q'),
        Component: IssueList,
        ErrorBoundary: RouteError,
      },
      { path: 'issues/:id', loader: loadIssue, Component: IssuePage, ErrorBoundary: RouteError },
    ],
  },
]
