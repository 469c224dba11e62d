import { useAsync, useAsyncCallback } from 'xstate-async-hooks'
import { api } from '../data/api.ts'
import { CONDITIONS, type Condition } from '../model.ts'

/** Makes the API misbehave, to see what the app does about it. */
export function ServerControls() {
  const condition = useAsync((context) => api<Condition>(context, 'GET', '/server/condition'), [], {
    label: 'server condition',
    reloadOnFocus: true,
  })
  const set = useAsyncCallback((context, to: Condition) => api(context, 'PUT', '/server/condition', to), {
    label: 'set server condition',
    patches: (patch, to) => patch(condition, () => to),
  })
  const expire = useAsyncCallback((context) => api(context, 'DELETE', '/server/tokens'), { label: 'expire tokens' })

  return (
    <fieldset className="server">
      <legend>Make the server</legend>
      {CONDITIONS.map((name) => (
        <button key={name} aria-pressed={condition.data === name} onClick={() => set.run(name)}>
          {name}
        </button>
      ))}
      <button onClick={() => expire.run()}>expire all tokens</button>
    </fieldset>
  )
}
