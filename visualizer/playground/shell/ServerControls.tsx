import { fetchData, useAsyncCallback, useFetch, type TaskContext } from 'xstate-async-hooks'
import type { Conditions } from '../api/types'
import { Failure } from '../ui/Failure'

type Choices = Record<string, Partial<Conditions>>

const settings: Record<string, Choices> = {
  Latency: { None: { latency: 0 }, '0.4 s': { latency: 400 }, '2 s': { latency: 2000 }, '5 s': { latency: 5000 } },
  Server: {
    Up: { failureRate: 0, lossRate: 0 },
    Flaky: { failureRate: 0.4, lossRate: 0.2 },
    Down: { failureRate: 1, lossRate: 0 },
  },
  'Rate limit': { Off: { rateLimit: 0 }, '2 in 5 s': { rateLimit: 2 } },
}

const patchConditions = ({ signal }: TaskContext, json: Partial<Conditions>) =>
  fetchData<Conditions>('/api/conditions', { method: 'PATCH', json, signal })

const holds = (conditions: Conditions, choice: Partial<Conditions>) =>
  Object.entries(choice).every(([name, value]) => conditions[name as keyof Conditions] === value)

/** Makes the real server slow, flaky or rate-limited, and puts its sample data back. */
export function ServerControls({ onReset }: { onReset: () => void }) {
  const conditions = useFetch<Conditions>('/api/conditions', undefined, { label: 'server', reloadOnFocus: true })
  const change = useAsyncCallback(patchConditions, {
    label: 'change server',
    patches: (patch, choice) => patch(conditions, (current) => ({ ...current, ...choice })),
  })
  const reset = useAsyncCallback(({ signal }) => fetchData('/api/reset', { method: 'POST', signal }), {
    label: 'reset server',
    invalidates: () => conditions,
    onSuccess: onReset,
  })
  const { data } = conditions

  return (
    <section className="server" aria-label="Server" aria-busy={!data || conditions.isOptimistic}>
      {Object.entries(settings).map(([name, choices]) => {
        const chosen = data && Object.entries(choices).find(([, choice]) => holds(data, choice))?.[0]
        return (
          <label key={name}>
            <span>{name}</span>
            <select value={chosen ?? ''} onChange={({ target }) => change.run(choices[target.value] ?? {})}>
              {!chosen && <option value="">{data ? 'Custom' : '…'}</option>}
              {Object.keys(choices).map((choice) => (
                <option key={choice}>{choice}</option>
              ))}
            </select>
          </label>
        )
      })}
      <button onClick={() => reset.run()}>Reset server</button>
      <Failure error={conditions.error ?? change.error ?? reset.error}>The API cannot be reached.</Failure>
    </section>
  )
}
