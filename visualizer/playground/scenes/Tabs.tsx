import { useEffect, useState } from 'react'
import { AsyncProvider, createCache, createResource, fetchData } from 'xstate-async-hooks'
import { useAsyncCallback, useResource } from 'xstate-async-hooks'
import { syncTabs } from 'xstate-async-hooks/sync'
import type { Till } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { Failure } from '../ui/Failure'

const till = createResource(
  'till',
  async ({ signal }, asker: string) => ({ ...(await fetchData<Till>('/api/till', { signal })), asker }),
  // The name only shows who asked, so it is no part of the key.
  { key: () => null, poll: 2000, staleTime: 2000 },
)

/** It knows nothing of other tabs. */
function Sales({ name }: { name: string }) {
  const { data, lastError } = useResource(till(name))
  const sell = useAsyncCallback(({ signal }) => fetchData('/api/till/sales', { method: 'POST', signal }), {
    label: 'sell',
    patches: (patch) => patch(till(name), (old) => ({ ...old, sales: old.sales + 1 })),
  })

  return (
    <>
      <p className="toolbar spread">
        {name}
        <Button onClick={() => sell.run()} disabled={!data}>
          Sell a fern
        </Button>
      </p>
      <Failure error={lastError}>The last check failed.</Failure>
      <Failure error={sell.error}>The sale was not saved.</Failure>
      <dl className="panel facts">
        <dt>Sold</dt>
        <dd>{data?.sales ?? '…'}</dd>
        <dt>Request</dt>
        <dd>{data ? `No. ${data.checks}, by ${data.asker}` : '…'}</dd>
      </dl>
    </>
  )
}

/** A cache of its own makes this as good as a tab. An app has one, and calls `syncTabs` as it starts. */
function Tab({ name, isShared }: { name: string; isShared: boolean }) {
  const [cache] = useState(() => createCache())
  useEffect(() => (isShared ? syncTabs(cache, { name: 'till', include: [till] }).stop : undefined), [cache, isShared])

  return (
    <section aria-label={name}>
      <AsyncProvider cache={cache}>
        <Sales name={name} />
      </AsyncProvider>
    </section>
  )
}

export function Tabs() {
  const [isShared, setShared] = useState(false)
  const actions = (
    <>
      <label className="check">
        <input type="checkbox" checked={isShared} onChange={() => setShared(!isShared)} />
        Share
      </label>
      <button onClick={() => open(location.href, '_blank', 'noopener')}>Open a real tab</button>
    </>
  )

  return (
    <Card title="Till" actions={actions}>
      <div className="halves">
        <Tab name="Shop" isShared={isShared} />
        <Tab name="Office" isShared={isShared} />
      </div>
    </Card>
  )
}
