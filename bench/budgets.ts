const from = (entry: string, names: string) => `export ${names} from 'xstate-async-hooks${entry}'`

/** The most that each import may weigh: in kB, minified and gzipped, with the peer dependencies left out. */
export const budgets = [
  { title: '`useAsync`', code: from('', '{ useAsync }'), budget: 19.5 },
  { title: '`useFetch`', code: from('', '{ useFetch }'), budget: 30.5 },
  { title: '`createResource` and `useResource`', code: from('', '{ createResource, useResource }'), budget: 37.5 },
  { title: 'All of the main entry', code: from('', '*'), budget: 67.5 },
  { title: '`createRequest`, from `/core`', code: from('/core', '{ createRequest }'), budget: 22.5 },
  { title: '`fetchData`', code: from('/core', '{ fetchData }'), budget: 2.8 },
  { title: 'All of `/recipes`', code: from('/recipes', '*'), budget: 11.5 },
  { title: 'All of `/sync`, with the cache that it needs', code: from('/sync', '*'), budget: 37.5 },
  { title: '`AsyncDevtools`, in a production build', code: from('/devtools', '{ AsyncDevtools }'), budget: 0.6 },
  { title: 'All of `/react-async`', code: from('/react-async', '*'), budget: 27.5 },
  { title: 'All of `/hooks-in-callback`', code: from('/hooks-in-callback', '*'), budget: 2 },
  { title: 'All of `/hotkey`', code: from('/hotkey', '*'), budget: 2 },
]

/** What an app imports from each peer for a read and a write. */
export const peers = [
  {
    title: 'TanStack Query: `useQuery`, `useMutation`, the client and its provider',
    code: "export { useQuery, useMutation, QueryClient, QueryClientProvider } from '@tanstack/react-query'",
  },
  {
    title: 'SWR: `useSWR` and `useSWRMutation`',
    code: "export { default as useSWR } from 'swr'; export { default as useSWRMutation } from 'swr/mutation'",
  },
  { title: 'ahooks: `useRequest`', code: "export { useRequest } from 'ahooks'" },
]
