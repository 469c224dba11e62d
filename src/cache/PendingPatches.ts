import { layeredData, toLayer, type Change, type Stack } from '../machines/layer/layers'
import { isInGroup, type Group } from './group'
import type { Key } from './key'

/** A pending write's change to all the entries of a selection or a resource. */
export class GroupPatch {
  /** By hash. Each key is tested once, so the entries that get the layer are those that are told how the write ended. */
  readonly #verdicts = new Map<string, boolean | undefined>()
  readonly #group: Group
  readonly #change: Change

  constructor(group: Group, change: Change) {
    this.#group = group
    this.#change = change
  }

  covers(key: Key): boolean | undefined {
    const group = this.#group
    const verdicts = this.#verdicts
    if (key.name !== group.name) return false
    if (!verdicts.has(key.hash)) verdicts.set(key.hash, isInGroup(group, key))
    return verdicts.get(key.hash)
  }

  changeFor({ args }: Key): Change {
    const { update, confirm } = this.#change
    return {
      ...this.#change,
      update: (data) => update(data, ...args),
      confirm: confirm && ((data, result) => confirm(data, result, ...args)),
    }
  }
}

/** The patches that an entry has missed if it gets its first actor now, in call order. */
export class PendingPatches {
  readonly all: Set<GroupPatch> = new Set()

  covers(key: Key): boolean {
    return this.#covering(key).length > 0
  }

  /** What a key's first actor starts with, under the layers of these patches. */
  addLayers<C extends Partial<Stack>>(key: Key, carried: C): C {
    const { confirmed, hasData = false } = carried
    const layers = this.#covering(key).map((patch) => toLayer(patch.changeFor(key), hasData))
    return layers.length ? { ...carried, layers, data: layeredData({ confirmed, hasData, layers }) } : carried
  }

  #covering(key: Key): GroupPatch[] {
    return [...this.all].filter((patch) => patch.covers(key))
  }
}
