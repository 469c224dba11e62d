import type { Probe } from './createProbe'

export interface Slot {
  readonly probe: Probe
  /** A retired slot unmounts its hook but keeps its error boundary for one more commit, in case a cleanup throws. */
  readonly isRetired: boolean
}

/** The probes of one mounted `HooksWrapper`. */
export interface Host {
  add: (probe: Probe) => void
  retire: (probe: Probe) => void
  remove: (probe: Probe) => void
  /** React has committed these slots. */
  confirm: (slots: readonly Slot[]) => void
  /** The wrapper unmounted: settles what is left. */
  close: () => void
}

/** `render` is the wrapper's state setter, so a hook mounts in the same render as updates that were made before it. */
export function createHost(render: (slots: readonly Slot[]) => void): Host {
  let slots: readonly Slot[] = []
  let committed = slots

  function update(next: readonly Slot[]): void {
    slots = next
    render(slots)
  }

  return {
    add(probe) {
      update([...slots, { probe, isRetired: false }])
      // Inside a form action or another async transition, React holds that update until the action ends, and the
      // action is waiting for this hook. A microtask is outside the transition.
      void Promise.resolve().then(() => {
        if (committed !== slots) update([...slots])
      })
    },
    retire: (probe) => update(slots.map((slot) => (slot.probe === probe ? { probe, isRetired: true } : slot))),
    remove: (probe) => update(slots.filter((slot) => slot.probe !== probe)),
    confirm(rendered) {
      committed = rendered
    },
    close() {
      for (const { probe } of slots) probe.abandon()
    },
  }
}
