import { isSameAddress, type Key } from '../cache/Key'
import type { Store } from '../cache/Store'
import type { TargetRef } from '../machines/request/context'

/** Where a render found its data. */
interface Place {
  readonly key: Key | null
  readonly store: Store | undefined
}

/** What a result stands for in `patches` and `invalidates`. */
export interface ResourceTarget extends Place {
  readonly port: () => TargetRef
}

const nowhere: TargetRef = { send() {}, peek: () => undefined }

/** A result stands for the key that it showed, because its hook may have moved on by the time a write ends. */
export function createTarget({ key, store }: Place, binding: { readonly props: Place }): ResourceTarget {
  function port(): TargetRef {
    const shown = key && store ? key['~port'](store.cache) : nowhere
    return {
      peek: shown.peek,
      send(event) {
        shown.send(event)
        const { key: current, store: currentStore } = binding.props
        if (event.type !== 'invalidate' || !current) return
        // The write may have changed what is on screen now too, as when a list has got another filter.
        const hasMoved = !key || currentStore !== store || !isSameAddress(current, key)
        if (hasMoved) currentStore?.invalidate(current.name, current.hash)
      },
    }
  }
  return { key, store, port }
}
