import { currentTick } from '../environment/tick'
import { createContext, type ChartEvent, type RequestContext } from '../machines/request/context'
import { requestCharts } from '../machines/request/fastPath'
import { preview, previewFirstLoad, withoutPoll, type Preview } from '../machines/request/preview'
import { freshnessRules, type Restored } from '../policies/freshness'
import type { Entry } from './Entry'
import { entryOptions } from './entryOptions'
import type { Key } from './key'
import type { Store } from './Store'
import type { Loads, WatcherScope } from './Watchers'

/** The last answer for each entry. All its hooks that mount together ask the same. */
const answers = /* @__PURE__ */ new WeakMap<Entry, { question: unknown[]; preview: Preview }>()

/**
 * What an entry will show once a hook has joined it, and brought `offered` along; nothing if that changes nothing.
 * `waits`: a load for it would be debounced.
 */
export function previewJoin(
  store: Store,
  key: Key,
  scope: WatcherScope,
  loads: Loads | undefined,
  offered?: Restored,
  waits?: boolean,
): Preview | undefined {
  const entry = store.find(key)
  const from = entry?.handle?.snapshot
  const watch: ChartEvent | undefined = loads && { type: '~watch', args: key.args, loads, wait: waits ? 1 : 0 }
  const isChanged = watch ? from?.can(watch) !== false : !from && store.patches.covers(key)
  if (!offered && !isChanged) return undefined
  const options = entryOptions(key, store.options, scope.read)
  const isFirstLoad = watch && !offered && !waits && !from && !entry?.freshness.hasData
  const plain = isFirstLoad && previewFirstLoad(options)
  if (plain) return plain

  const question = [
    entry?.freshness,
    currentTick(),
    loads,
    waits,
    offered?.data,
    key.definition,
    scope.read,
    ...store.patches.all,
  ]
  const last = entry && answers.get(entry)
  if (last?.question.length === question.length && last.question.every((part, index) => part === question[index]))
    return last.preview
  const driver = new requestCharts.Driver(
    'read',
    withoutPoll({
      task() {},
      options,
      freshness: freshnessRules,
      staleTime: entry?.staleTimeFor(key) ?? key.definition.options.staleTime,
    }),
  )
  const events: ChartEvent[] = watch ? [watch] : []
  if (offered) events.unshift({ type: '~offer', restored: offered })
  const carried = from ? undefined : store.patches.addLayers(key, entry?.carried ?? { isDetached: true })
  const context: RequestContext = { ...(from?.context ?? { ...createContext(driver), ...carried }), driver }
  const atRest = context.isDetached ? 'detached' : context.hasData ? { settled: 'success' } : 'idle'
  const answer = preview(requestCharts.whole, context, events, from, atRest)
  if (entry) answers.set(entry, { question, preview: answer })
  return answer
}
