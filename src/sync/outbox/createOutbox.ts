import { storeOf } from '../../cache/createCache'
import type { StoreObserver } from '../../cache/Store'
import type { Cache } from '../../cache/types'
import { randomId } from '../../environment/host'
import { resolveEnvironment } from '../../environment/resolveEnvironment'
import { guarded, report } from '../../errors/guarded'
import { outboxMachine, type OutboxEffects, type OutboxEvent } from '../../machines/outbox/outboxMachine'
import type { Waiter } from '../../machines/request/events'
import { rejectOption } from '../../policies/checkAmount'
import { announce } from '../../runtime/announce'
import { inspectActor } from '../../runtime/inspectActor'
import { runChart } from '../runChart'
import { createTurn } from '../turn'
import { CallList } from './CallList'
import type { WriteCall } from './createWrite'
import { indexedLog } from './indexedLog'
import { Ledger } from './Ledger'
import { startRun, type Run } from './startRun'
import { storageLog } from './storageLog'
import type { Outbox, OutboxOptions } from './types'
import { writeConfig } from './writeConfig'

/**
 * Makes an outbox: its calls are stored, show in every tab, and are sent one at a time, also after a reload.
 *
 * @example
 * const outbox = createOutbox(cache, { name: `outbox-${userId}`, writes: [rename] })
 * outbox.run(rename(7, 'Fern'))
 */
export function createOutbox(cache: Cache, options: OutboxOptions): Outbox {
  const store = storeOf(cache)
  checkOptions(options)
  const { writes, storage, version } = options
  const name = `xstate-async-hooks/outbox/${options.name}`
  const environment = resolveEnvironment(store.options.environment)
  const configs = new Map(writes.map((write) => [write.name, writeConfig(write, store)]))
  const listeners = new Set<() => void>()
  let run: Run | undefined

  const isOn = (): boolean => store.observers.has(observer)
  const tell = (event: OutboxEvent): unknown => isOn() && actor.send(event)
  const onDoubt = (): unknown => tell({ type: 'store.doubt' })
  const onEvent = (id: string, event: unknown): void => run?.send(id, event)

  const list = new CallList(
    cache,
    (call) => (call.version === version ? configs.get(call.name) : undefined),
    () => {
      tell({ type: 'calls.change', next: list.next?.place })
      for (const listener of [...listeners]) if (listeners.has(listener)) guarded('A listener', listener)
    },
  )
  const log = storage ? storageLog(name, storage) : indexedLog(name, onLost)
  // A server's users must not hear of each other's calls.
  const ledger = new Ledger(storage || globalThis.indexedDB ? name : undefined, log, list, { onDoubt, onEvent })
  const turn = createTurn(`${name}/turn`, environment, (isHeld) => tell({ type: isHeld ? 'turn.gain' : 'turn.lose' }))

  const actions: OutboxEffects = {
    loadAll: () => void ledger.read(true).then((isRead) => isRead && tell({ type: 'store.load' })),
    readNew: () => void ledger.read().then((isRead) => isRead && tell({ type: 'store.read' })),
    abandonOpening: () => log.abandonOpening?.(),
    requestTurn: turn.request,
    releaseTurn: turn.release,
    startRun({ context }) {
      const call = list.next
      // If the list has moved on, the event that says so comes next.
      if (call && call.place === context.current) run = startRun(call, { store, list, ledger, turn, onDoubt })
    },
    endRun() {
      run?.end()
      run = undefined
    },
    close() {
      store.observers.delete(observer)
      stopListening()
      ledger.close()
    },
  }

  function onLost(): void {
    if (list.size) report('The store of the outbox was closed. Calls that it no longer holds are lost', options.name)
    onDoubt()
    // A new store counts its keys from the start.
    void ledger.read(true)
  }

  async function add(call: WriteCall, waiter?: Waiter): Promise<boolean> {
    if (typeof call !== 'object' || !configs.has(call?.name) || !Array.isArray(call.args)) {
      rejectOption('call', 'made by calling one of "writes"', call?.name ?? call)
    }
    try {
      return await ledger.add({ id: randomId(), name: call.name, version, args: call.args }, waiter)
    } catch (cause) {
      const why = (cause as Error | undefined)?.message || cause
      throw new Error(`The call of "${call.name}" could not be stored, and was not sent. ${why}`, { cause })
    }
  }

  const refuse = (error: unknown): false => (report('The outbox', error), false)

  const outbox: Outbox = {
    ready: ledger.read().then(() => {}),
    run: (call) => add(call).catch(refuse),
    runAsync: (call) => new Promise((resolve, reject) => void add(call, { resolve, reject }).catch(reject)),
    calls: () => list.calls(),
    subscribe(listener) {
      if (typeof listener !== 'function') rejectOption('listener', 'a function', listener)
      const own = (): void => listener()
      listeners.add(own)
      return () => void listeners.delete(own)
    },
    async retry(id) {
      const call = list.get(id)
      if (!call || !list.configOf(call) || list.viewOf(call).status !== 'failed') return false
      return ledger.note(call, { type: 'retry', place: call.place }).then(() => true, refuse)
    },
    discard: (id) => ledger.end(id, {}),
    send(id, event) {
      onEvent(id, event)
      if (isOn() && !run) ledger.post({ type: 'send', id, args: [event] })
    },
    stop: () => void tell({ type: 'stop' }),
  }

  const observer: StoreObserver = {
    onChange() {},
    onReset: () => ledger.reset(),
    // The cache drops layers with its data, and is still in the middle of that.
    onClear: () => void Promise.resolve().then(() => list.raiseLayers()),
  }
  store.observers.add(observer)
  const stopListening = environment.subscribe((type) => {
    if (type === 'online' || type === 'offline') tell({ type })
    // A tab may have closed between storing a call and saying so.
    if (type === 'online' || type === 'visible') void ledger.read()
  })
  const input = { isOnline: environment.isOnline(), outbox }
  const actor = runChart(outboxMachine, actions, { id: options.name, input, clock: environment })
  if (store.options.inspect) inspectActor(actor, store.options.inspect)
  announce(actor, (devtools) => devtools.forEach((inspector) => inspectActor(actor, inspector)))
  actor.start()
  return outbox
}

function checkOptions(options: OutboxOptions): void {
  const { name, writes, storage, version = '' } = options ?? {}
  if (typeof name !== 'string' || !name) rejectOption('name', 'a string that identifies the outbox', name)
  const names = Array.isArray(writes) && new Set(writes.map((write) => write?.['~config'] && write.name))
  if (!names || names.size < writes.length || names.has(undefined)) {
    rejectOption('writes', 'an array of writes from createWrite, each with a name of its own', writes)
  }
  const methods = [storage?.getItem, storage?.setItem, storage?.removeItem]
  if (storage !== undefined && methods.some((method) => typeof method !== 'function')) {
    rejectOption('storage', 'an object with getItem, setItem and removeItem', storage)
  }
  if (typeof version !== 'string' && !Number.isFinite(version)) rejectOption('version', 'a string or a number', version)
}
