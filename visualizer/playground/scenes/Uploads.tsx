import { useRef } from 'react'
import { fetchData, useAsyncPool, type AsyncState, type TaskContext } from 'xstate-async-hooks'
import type { Upload } from '../api/types'
import { Card } from '../ui/Card'
import { Failure } from '../ui/Failure'

const PART_SIZE = 256 * 1024

// The key gives a retry the upload that its run began, and parts that have arrived may be sent again.
async function upload({ signal, runId, progress }: TaskContext, file: File) {
  const json = { name: file.name, size: file.size }
  const headers = { 'Idempotency-Key': runId }
  const { id } = await fetchData<Upload>('/api/uploads', { method: 'POST', json, headers, signal })
  for (let offset = 0; offset < file.size; offset += PART_SIZE) {
    const body = file.slice(offset, offset + PART_SIZE)
    const { received } = await fetchData<Upload>(`/api/uploads/${id}?offset=${offset}`, { method: 'PUT', body, signal })
    progress(received / file.size)
  }
}

const samples = {
  'fern-bench.jpg': 6,
  'orchard-map.pdf': 10,
  'seed-list.csv': 3,
  'west-vent.jpg': 8,
  'soil-test.pdf': 4,
}
const createSamples = () =>
  Object.entries(samples).map(([name, parts]) => new File([new Uint8Array(parts * PART_SIZE)], name))

function describe({ status, phase, progress = 0 }: AsyncState<void, [File]>) {
  if (phase === 'running') return `${Math.round(progress * 100)}%`
  if (phase === 'backoff') return 'Retrying'
  return { idle: 'Waiting', pending: 'Waiting', success: 'Done', error: 'Failed', cancelled: 'Cancelled' }[status]
}

export function Uploads() {
  const picker = useRef<HTMLInputElement>(null)

  // A lane for each name, with its own state. Two run at once, and the rest wait in order.
  const pool = useAsyncPool(upload, {
    label: 'uploads',
    key: (file) => file.name,
    limit: 2,
    retry: 2,
    concurrency: 'restart', // a file that is added again replaces its upload
  })

  function add(files: Iterable<File>) {
    for (const file of files) pool.run(file)
  }

  const actions = (
    <>
      <button onClick={() => picker.current?.click()}>Choose files</button>
      <button className="primary" onClick={() => add(createSamples())}>
        Add samples
      </button>
    </>
  )

  return (
    <Card title="Uploads" actions={actions}>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          add(target.files ?? [])
          target.value = '' // so that the same file can be chosen again
        }}
      />
      <ul className="rows">
        {[...pool.lanes].map(([id, lane]) => {
          const file = lane.args![0]
          const verb = { idle: 'Remove', pending: 'Cancel', success: 'Remove', error: 'Retry', cancelled: 'Retry' }[
            lane.status
          ]
          const act = () => (verb === 'Cancel' ? pool.cancel(id) : verb === 'Retry' ? pool.run(file) : pool.reset(id))
          return (
            <li key={id} className="upload" data-status={lane.status}>
              <span title={file.name}>{file.name}</span>
              <progress aria-label={file.name} value={lane.status === 'success' ? 1 : (lane.progress ?? 0)} />
              <span className="muted end-aligned">{describe(lane)}</span>
              <button className="fixed" aria-label={`${verb} ${file.name}`} onClick={act}>
                {verb}
              </button>
              <Failure error={lane.error} />
            </li>
          )
        })}
      </ul>
      <p className={pool.lanes.size ? 'footer muted' : 'empty'} role="status">
        {pool.lanes.size
          ? `${pool.activeCount} sending, ${pool.queuedCount} waiting`
          : 'No files yet. The server counts their bytes and keeps none.'}
      </p>
    </Card>
  )
}
