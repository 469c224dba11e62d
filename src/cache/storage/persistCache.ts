import { resolveEnvironment } from '../../environment/resolveEnvironment'
import { checkAmount, rejectOption } from '../../policies/checkAmount'
import { Archive } from './Archive'
import type { Cache } from '../types'
import { storeOf } from '../createCache'
import type { Content, Row, Saved } from './format'
import { isInRange, type Range } from '../group'
import type { Address, Definition } from '../key'
import type { AnyResource } from '../types'
import { StorageSlot, type PersistStorage } from './StorageSlot'
import { DEFAULT_GC_TIME, type StoreObserver } from '../Store'

/** Changes within this many ms share one write. */
const WRITE_DELAY = 1000

/** The options of `persistCache`. */
export interface PersistOptions {
  storage: PersistStorage
  /** The resources to store. Nothing else is, so private data stays out unless it is named here. */
  include: readonly AnyResource[]
  /** The key in `storage`. Default `xstate-async-hooks`. */
  key?: string
  /** Change it when the shape of the data changes: content of another version is ignored. */
  version?: string | number
  /** Data older than this many ms is neither restored nor stored. Default 24 hours. */
  maxAge?: number
}

/** What `persistCache` returns. Its promises never reject: a failure of the storage is reported. */
export interface Persistence {
  /** Resolves when stored data is in the cache. From sync storage, it is there as `persistCache` returns. */
  readonly ready: Promise<void>
  /** Writes any changes now. */
  readonly flush: () => Promise<void>
  /** Ends restoring and writing. What is stored stays. */
  readonly stop: () => void
}

/**
 * Restores a cache from storage, and stores the confirmed data of the resources in `include` as it changes.
 *
 * @example
 * const { ready } = persistCache(cache, { storage: localStorage, include: [user], version: 2 })
 * await ready
 */
export function persistCache(cache: Cache, options: PersistOptions): Persistence {
  const store = storeOf(cache)
  checkOptions(options)
  const { storage, include, key = 'xstate-async-hooks', version, maxAge = 86_400_000 } = options
  const environment = resolveEnvironment(store.options.environment)
  const gcTimes = new Map(include.map((resource) => [resource.name, definitionOf(resource)?.options.gcTime ?? 0]))
  const slot = new StorageSlot(storage, key)
  const archive = new Archive()
  const { epoch } = store
  let hasChanges = false
  let timer: unknown
  /** What has been removed since storage was asked, until its answer is in the cache. */
  let removed: Range[] | undefined = []

  const isOn = (): boolean => store.observers.has(observer)
  const isWanted = (row: Row): boolean => gcTimes.has(row.name) && environment.now() - row.updatedAt <= maxAge

  function writeSoon(): void {
    hasChanges = true
    timer ??= environment.setTimeout(() => void flush(), WRITE_DELAY)
  }

  function stopTimer(): void {
    if (timer) environment.clearTimeout(timer)
    timer = undefined
  }

  function takeChanges(): Content | undefined {
    if (!hasChanges) return undefined
    hasChanges = false
    return { version, rows: archive.collect(store.maxEntries, isWanted) }
  }

  function flush(): Promise<void> {
    stopTimer()
    return slot.write(isOn() ? takeChanges : () => undefined, () => (hasChanges = true))
  }

  function restore(text: unknown): void {
    const hasChanged = (saved: Saved): boolean => store.changes.at(saved) >= saved.updatedAt
    const isCurrent = (): boolean => isOn() && store.epoch === epoch
    const isKept = (address: Address): boolean => !removed?.some((range) => isInRange(range, address))
    const { entries, isOutdated } = archive.open(
      isCurrent() && text,
      version,
      (row) => isWanted(row) && isKept(row),
      hasChanged,
    )
    if (isOutdated) writeSoon()
    // Oldest first, so that the newest stay if they do not all fit.
    for (const saved of entries.sort((a, b) => a.updatedAt - b.updatedAt)) {
      // A listener may clear or remove as the data comes in.
      if (!isCurrent() || !isKept(saved)) continue
      const entry = store.ensure(saved)
      if (!entry.freshness.hasData) archive.expect(entry, saved)
      store.offer({ ...saved, isStored: true }, Math.max(gcTimes.get(saved.name) ?? 0, DEFAULT_GC_TIME))
    }
    removed = undefined
  }

  const observer: StoreObserver = {
    onChange(entry) {
      if (gcTimes.has(entry.name) && archive.update(entry)) writeSoon()
    },
    onInvalidate(target) {
      if (archive.invalidate(target)) writeSoon()
    },
    onRemove(target) {
      removed?.push(target)
      if (archive.remove(target)) hasChanges = true
      // Removals in one tick share a write.
      if (hasChanges || removed) void Promise.resolve().then(flush)
    },
    onClear() {
      archive.clear()
      hasChanges = true
      void flush()
    },
  }
  store.observers.add(observer)
  store.select().forEach(observer.onChange)
  const ready = slot.read(restore)
  // A hidden page may be closed with no further warning.
  const stopListening = environment.subscribe((event) => event === 'hidden' && void flush())

  return {
    ready,
    flush,
    stop() {
      if (store.observers.delete(observer)) stopListening()
      stopTimer()
    },
  }
}

function definitionOf(resource: unknown): Definition | undefined {
  return typeof resource === 'function' ? (resource as { definition?: Definition }).definition : undefined
}

function checkOptions(options: PersistOptions): void {
  const { storage, include, key = '', version = '', maxAge } = options ?? {}
  if (![storage?.getItem, storage?.setItem, storage?.removeItem].every((method) => typeof method === 'function')) {
    rejectOption('storage', 'an object with getItem, setItem and removeItem', storage)
  }
  if (!Array.isArray(include) || !include.every(definitionOf)) rejectOption('include', 'an array of resources', include)
  if (typeof key !== 'string') rejectOption('key', 'a string', key)
  if (typeof version !== 'string' && !Number.isFinite(version)) rejectOption('version', 'a string or a number', version)
  checkAmount('maxAge', maxAge)
}
