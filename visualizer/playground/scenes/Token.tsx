import { useState } from 'react'
import { fetchData, requestMachine, useAsync, useAsyncCallback, type FetchInit } from 'xstate-async-hooks'
import { withTokenRefresh } from 'xstate-async-hooks/recipes'
import type { Stock } from '../api/types'
import { Card } from '../ui/Card'
import { Failure } from '../ui/Failure'

let token = 'token-1'

async function refreshToken() {
  token = (await fetchData<{ token: string }>('/api/token', { method: 'POST' })).token
}

// Every request on this machine shares one refresh.
const machine = withTokenRefresh(requestMachine, { refresh: refreshToken })

// Each attempt reads the token afresh, so the repeat carries the new one.
const callShelf = (shelf: string, init: FetchInit<Stock>) =>
  fetchData<Stock>(`/api/stock/${shelf}`, { ...init, headers: { Authorization: `Bearer ${token}` } })

const useShelf = (shelf: string) =>
  useAsync(({ signal }) => callShelf(shelf, { signal }), [shelf], { label: `${shelf} stock`, machine })

export function Token() {
  const [expiredToken, setExpiredToken] = useState<string>()
  const shelves = { 'Compost bags': useShelf('compost'), 'Bamboo canes': useShelf('canes') }

  const restock = useAsyncCallback(({ signal }) => callShelf('pots', { method: 'POST', json: { add: 10 }, signal }), {
    label: 'add pots',
    machine,
  })

  function sendAll() {
    for (const shelf of Object.values(shelves)) shelf.reload()
    restock.run()
  }

  const expire = useAsyncCallback(() => fetchData('/api/token', { method: 'DELETE' }), {
    label: 'expire token',
    onSuccess: () => setExpiredToken(token),
  })

  const actions = (
    <>
      <button onClick={() => expire.run()}>Expire token</button>
      <button className="primary" onClick={sendAll}>
        Send all
      </button>
    </>
  )
  const requests = Object.entries({ ...shelves, 'Add 10 clay pots': restock })

  return (
    <Card title="Stock" actions={actions}>
      <ul className="rows">
        {requests.map(([name, request]) => (
          <li key={name}>
            <span className="grow">{name}</span>
            {request.isFetching && (
              <span className="busy">{request.matches('refreshing') ? 'Waiting for a token' : 'Sending'}</span>
            )}
            <strong className="number end-aligned">{request.data?.count ?? '–'}</strong>
          </li>
        ))}
      </ul>
      <p className={token === expiredToken ? 'notice warn' : 'notice'} role="status">
        <span>
          <code>{token}</code> {token === expiredToken ? 'has expired' : 'is in use'}.
        </span>
      </p>
      <Failure error={expire.error ?? requests.find(([, one]) => one.lastError && !one.isFetching)?.[1].lastError} />
    </Card>
  )
}
