import { uptimeOf } from '../../environment/host'
import { createActor, type ActorRef, type AnyMachineSnapshot } from 'xstate'
import type { ResolvedEnvironment } from '../../environment/resolveEnvironment'
import { shareMachine, type ShareEvent } from '../../machines/share/shareMachine'

export type ShareActor = ActorRef<AnyMachineSnapshot, ShareEvent>

/** Runs the chart that shares the loads of one key, on the Web Lock of this name. */
export function startShare(
  locks: LockManager,
  name: string,
  clock: ResolvedEnvironment,
  effects: Record<'ask' | 'answer' | 'load', () => void>,
): ShareActor {
  let release: (() => void) | undefined

  /** `onFailure` is what it means that the browser has rejected the request. */
  function request(options: LockOptions, onFailure: 'lock.grant' | 'lock.lose'): void {
    const released = new Promise<void>((resolve) => (release = resolve))
    const own = release
    const send = (event: ShareEvent): unknown => release === own && actor.send(event)
    locks
      .request(name, options, (lock) => {
        onFailure = 'lock.lose'
        send(lock ? { type: 'lock.grant' } : { type: 'lock.refuse', at: uptimeOf(clock) })
        return lock && released
      })
      .catch(() => send({ type: onFailure }))
  }

  const actions = {
    ...effects,
    // A page that is denied locks, as a sandboxed frame is, loads for itself.
    claim: () => request({ ifAvailable: true }, 'lock.grant'),
    steal: () => request({ steal: true }, 'lock.lose'),
    release(): void {
      release?.()
      release = undefined
    },
  }
  const actor: ShareActor = createActor(shareMachine.provide({ actions }), { clock }).start()
  return actor
}
