import type { AnyActorRef, InspectionEvent } from 'xstate'
import { guarded } from '../errors/guarded'
import type { Inspector } from '../machines/request/types'
import { rejectOption } from '../policies/checkAmount'
import { toBoundedJson } from '../policies/toBoundedJson'
import { tellInspector } from './inspectActor'

/**
 * Stately cuts charts at a depth of 10, and objects at as many keys. Lifting that is safe only because data is bounded
 * first. And an actor that is pushed out of its buffer before its page has loaded is never drawn.
 */
const defaults = { serializationDepthLimit: 64, maxDeferredEvents: 1000 }

/**
 * Makes a value for `inspect` from one of the functions of `@statelyai/inspect`. Charts arrive whole, errors keep their
 * messages, and data of any kind and size is cut down to a small copy. The inspector is made when the first actor starts.
 *
 * @example
 * const inspect = connectStately(createBrowserInspector)
 * const app = <AsyncProvider inspect={inspect}>{children}</AsyncProvider>
 */
export function connectStately<Options extends object>(
  createInspector: (options?: Options) => { inspect: Inspector },
  options?: NoInfer<Options>,
): (event: InspectionEvent) => void {
  if (typeof createInspector !== 'function') {
    rejectOption('createInspector', 'a function such as createBrowserInspector, not yet called', createInspector)
  }
  let stately: { inspect?: Inspector } | undefined
  return (event) => {
    const bounded = bound(event)
    if (!bounded) return
    stately ??= guarded('createInspector', createInspector, { ...defaults, ...options } as Options) ?? {}
    tellInspector(stately.inspect, bounded as InspectionEvent)
  }
}

/** Stately's own `sanitize` options come too late: by then it has walked all of a snapshot. */
function bound(event: InspectionEvent): object | undefined {
  if (event.type === '@xstate.event') return { ...event, event: boundFields(event.event) }
  if (event.type === '@xstate.snapshot') {
    return { ...event, event: boundFields(event.event), snapshot: boundSnapshot(event.snapshot) }
  }
  if (event.type !== '@xstate.actor') return undefined
  const actor = event.actorRef as AnyActorRef
  const getSnapshot = { value: () => boundSnapshot(actor.getSnapshot() as object) }
  return { ...event, actorRef: Object.create(actor, { getSnapshot }) as unknown }
}

function boundSnapshot(snapshot: object): object {
  const { status, value, context, output, error } = snapshot as Record<string, unknown>
  const isRecord = typeof context === 'object' && !!context && !Array.isArray(context)
  return {
    status,
    value,
    ...boundFields({ output, error }),
    context: (isRecord ? boundFields : toBoundedJson)(context!),
  }
}

/** Each field has a budget of its own, so that large data leaves room for the rest. */
function boundFields(record: object): object {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, toBoundedJson(value)]))
}
