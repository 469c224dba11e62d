import type { AnyActor } from 'xstate'
import type { Environment } from '../environment/Environment'
import { randomId } from '../environment/host'
import { hasName } from '../errors/classes'
import { turnMachine, type TurnEffects, type TurnEvent } from '../machines/turn/turnMachine'
import { runChart } from './runChart'

/** In ms. It is well below the silence after which another tab takes the turn. */
const MAX_ANSWER_AGE = 1000

/** Chromium fails a request whose lock comes while the page is paused. A refusal is a `DOMException`, with a name of its own. */
const wasPaused = (error: unknown): boolean => hasName(error, 'Error')

/** One tab's place in the line for something that only one tab may do at a time. At rest it holds nothing open. */
export interface Turn {
  readonly actor: AnyActor
  request(): void
  release(): void
  /** Asks the browser whether the turn is still this tab's. A tab that has just woken may not have been told yet. */
  isHeld(): Promise<boolean>
}

/**
 * Runs `turnMachine` on the Web Lock and the `BroadcastChannel` called `name`. Where either is missing or refused,
 * each tab works alone, and gets the turn whenever it asks.
 */
export function createTurn(name: string, clock: Environment, onChange: (isHeld: boolean) => void): Turn {
  const Channel = globalThis.BroadcastChannel as typeof BroadcastChannel | undefined
  let locks = Channel && (globalThis.navigator?.locks as LockManager | undefined)
  let channel: BroadcastChannel | undefined
  let claim: AbortController | undefined
  const send = (type: TurnEvent['type']): void => actor.send({ type })

  function claimLock(steal: boolean): void {
    claim?.abort()
    const { signal } = (claim = new AbortController())
    const hold = (): unknown =>
      signal.aborted ||
      new Promise((letGo) => {
        signal.onabort = letGo
        send('lock.grant')
      })
    if (!locks) return void hold()
    locks.request(name, steal ? { steal } : { signal }, hold).catch((error: unknown) => {
      if (signal.aborted) return
      if (hasName(error, 'AbortError') || wasPaused(error)) return send('lock.lose')
      locks = undefined
      hold()
    })
  }

  function receive({ data }: MessageEvent): void {
    if (data === 'heartbeat') send(data)
    // Chromium gives messages even to a frozen page, but no answer from Web Locks, so only a live page gets past this.
    if (data === 'ping') locks?.query().then(() => send(data), Boolean)
  }

  const actions: TurnEffects = {
    join() {
      channel = locks && new Channel!(name)
      if (channel) channel.onmessage = receive
    },
    leave() {
      claim?.abort()
      channel?.close()
    },
    requestLock: () => claimLock(false),
    stealLock: () => claimLock(true),
    sendPing: () => channel?.postMessage('ping'),
    sendHeartbeat: () => channel?.postMessage('heartbeat'),
    notifyGain: () => onChange(true),
    notifyLoss: () => onChange(false),
  }
  const actor = runChart(turnMachine, actions, { id: 'turn', clock }).start()

  async function isHeld(): Promise<boolean> {
    // A page learns its own client id only by looking up a lock that no other can hold.
    const marker = randomId()
    const askedAt = clock.now()
    let answer: LockManagerSnapshot | undefined
    try {
      answer = await locks?.request(marker, () => locks?.query())
    } catch (error) {
      if (wasPaused(error)) return isHeld()
      throw error
    }
    // The tab may have been frozen while the answer was on its way.
    if (clock.now() - askedAt > MAX_ANSWER_AGE) return isHeld()
    const holderOf = (wanted: string): unknown => answer?.held?.find((lock) => lock.name === wanted)?.clientId
    return holderOf(name) === holderOf(marker)
  }

  return { actor, request: () => send('request'), release: () => send('release'), isHeld }
}
