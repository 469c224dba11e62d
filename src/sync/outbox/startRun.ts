import type { AnyEventObject } from 'xstate'
import type { Store } from '../../cache/Store'
import { randomId } from '../../environment/host'
import { report } from '../../errors/guarded'
import type { ChartEvent, Config, Outcome } from '../../machines/request/context'
import type { Attempt } from '../../machines/request/effects/Attempt'
import { requestCharts } from '../../machines/request/fastPath'
import type { StateMeta } from '../../machines/request/state'
import { activeState } from '../../machines/request/toState'
import { announce } from '../../runtime/announce'
import { dispose, Handle } from '../../runtime/Handle'
import type { Turn } from '../turn'
import type { CallList, Local } from './CallList'
import type { Note } from './format'
import type { Ledger } from './Ledger'
import type { StoredCall } from './storedCalls'

/** The run of one stored call, in the tab whose turn it is. */
export interface Run {
  /** Passes an event on, if it is for this call and the extension's state takes it. */
  send(id: string, event: unknown): void
  /** Aborts what is under way. The call stays stored, unless it has ended. */
  end(): void
}

/** What a run needs of its outbox. */
export interface RunOwner {
  readonly store: Store
  readonly list: CallList
  readonly ledger: Ledger
  readonly turn: Turn
  onDoubt(): void
}

/** Runs a call on the request chart, with its stored `runId`. What the chart decides is stored before it is sent. */
export function startRun(call: StoredCall, { store, list, ledger, turn, onDoubt }: RunOwner): Run {
  const { id, place } = call
  const local = list.localOf(id) as Local
  const { task, options: given } = list.configOf(call) as Config
  // Every tab sees to these two for itself.
  const options = { ...given, patches: undefined, invalidates: undefined }
  let { runId, state } = call
  let hasEnded = false

  /** A store that is full cannot take a note, and must be drained all the same. */
  const tryNote = (note: Note): Promise<unknown> =>
    ledger.note(call, note).catch((error: unknown) => report('The outbox could not store the state of a call', error))

  function fail(error: unknown): void {
    local.failure = { error }
    local.layers?.settle()
    void tryNote({ type: 'fail', place, error }).then(() => list.review(id))
  }

  async function mayStart({ sent, isLive }: Attempt): Promise<boolean> {
    if (!isLive || !(await ledger.has(call)) || hasEnded) return false
    if ((sent.runId ??= randomId()) !== runId) {
      try {
        await ledger.note(call, { type: 'revise', place, runId: sent.runId, args: sent.args })
        runId = sent.runId
      } catch (error) {
        fail(error)
        return false
      }
    }
    const { environment } = handle.driver
    const isSent = environment.isOnline() && !environment.seemsOffline()
    const known = list.get(id)
    if (isSent) local.layers?.hold()
    if (known?.status === 'waiting' || (isSent && !known?.isSent)) await tryNote({ type: 'attempt', place, isSent })
    return (await turn.isHeld()) && !local.ending
  }

  const config: Config = {
    task,
    options,
    whenReady(start) {
      const { attempt } = handle.driver
      if (!attempt) return
      mayStart(attempt).then(
        (isAllowed) => isAllowed && start(),
        (error: unknown) => {
          report('The outbox could not check a call, and will try again', error)
          onDoubt()
        },
      )
    },
    onOutcome(outcome: Outcome) {
      if (hasEnded) return
      if (outcome.status === 'error') return fail(outcome.error)
      // An extension's `$cancel`, or the `cancel` of a run record, is the user's word to drop the call.
      const result = outcome.status === 'success' ? [outcome.result] : undefined
      void ledger.end(id, { result })
      if (result) local.layers?.settle(result)
    },
  }

  function notify(): void {
    const { snapshot, context } = handle
    if (!snapshot || !context.run) return
    const { key, meta } = activeState(snapshot)
    // `paused` is the chart's own wait for the network.
    const heldIn = key !== 'paused' && /paused|delayed/.test((meta as StateMeta).phase) ? key : undefined
    if (heldIn === state) return
    void tryNote({ type: 'pause', place, state: (state = heldIn), error: heldIn && context.run.failure?.error })
  }

  function beforeEffects(): void {
    const { run } = handle.context
    if (run) run.call.runId ??= call.runId
  }

  const { cache } = store
  const inspectors = store.options.inspect ? [store.options.inspect] : []
  const handle = new Handle(requestCharts, 'write', config, { notify }, { cache, inspectors })
  handle.driver.beforeEffects = beforeEffects
  announce(handle, (devtools) => handle.applyOptions({ cache, inspectors: [...inspectors, ...devtools] }))
  handle.send({ type: 'run', args: call.args, config })

  return {
    send(callId, event) {
      const { snapshot } = handle
      if (callId !== id || !state || !snapshot) return
      if (activeState(snapshot).transitions.has((event as AnyEventObject)?.type)) handle.send(event as ChartEvent)
    },
    end() {
      hasEnded = true
      // A call that goes on in another tab, or on the next visit, has not been cancelled.
      if (!local.ending || local.ending.result || local.ending.reason === 'unmounted') options.onCancel = undefined
      dispose(handle)
    },
  }
}
