import { createElement, useEffect } from 'react'
import { createRoot } from 'react-dom/client'
import { AsyncProvider, createCache, createResource, fetchData } from '../../src/index'
import { useAsync, useAsyncCallback, useResource, type TaskContext } from '../../src/index'

const DEADLINE = 60_000

const patient = { retry: { limit: 2, delay: 5 }, timeout: 1000 }
const loadNote = ({ signal }: TaskContext, url: string, _id: number) =>
  fetchData<{ revision: number }>(`${url}/note`, { signal })
const note = createResource('note', loadNote, patient)
const cache = createCache({ maxEntries: 100 })

interface Props {
  url: string
  id: number
  onEnd(isSuccess: boolean): void
  onCall(): void
}

function Site({ url, id, onEnd, onCall }: Props): string {
  const read = useAsync(loadNote, [url, id], { ...patient, poll: 500, reloadOnFocus: true, minLoading: 20 })
  // Five cycles share a key, so entries are both shared and evicted.
  const shared = useResource(note(url, Math.floor(id / 5)))
  const { run } = useAsyncCallback(
    ({ signal, runId }) =>
      fetchData(`${url}/orders`, {
        method: 'POST',
        headers: { 'idempotency-key': runId },
        json: { item: String(id), quantity: 1 },
        signal,
      }),
    {
      ...patient,
      patches: (patch) => patch(read, ({ revision }) => ({ revision: revision + 1 })),
      onSuccess: () => onEnd(true),
      onError: () => onEnd(false),
    },
  )
  useEffect(() => {
    run()
    onCall()
  }, [run, onCall])
  return `${read.status} ${shared.status}`
}

/** Mounts a read, a watcher and a write. Every other cycle unmounts them while the write is still under way. */
export async function cycle(url: string, id: number, report: Props['onEnd']): Promise<void> {
  const root = createRoot(document.createElement('div'))
  let deadline: NodeJS.Timeout | undefined
  await new Promise<void>((resolve, reject) => {
    deadline = setTimeout(() => reject(new Error(`Write ${id} never ended.`)), DEADLINE)
    const onEnd = (isSuccess: boolean) => (report(isSuccess), resolve())
    const onCall = () => id % 2 && queueMicrotask(() => root.unmount())
    root.render(createElement(AsyncProvider, { cache }, createElement(Site, { url, id, onEnd, onCall })))
  })
  clearTimeout(deadline)
  root.unmount()
}
