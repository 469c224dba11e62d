import { setup, type AnyActorRef, type EventObject, type MetaObject, type ParameterizedObject } from 'xstate'
import type { ProvidedActor, StateMachine, StateSchema } from 'xstate'

/** The states of an optimistic layer. */
export type LayerState = 'waiting' | 'applied' | 'confirmed' | 'folded' | 'rolledBack'

/** What happens to a layer: its target's data comes or goes, its write ends, or all layers before it have settled. */
export type LayerEvent = { type: 'data.arrive' | 'data.leave' | 'write.succeed' | 'write.fail' | 'earlier.settle' }

/** The type of `layerMachine`. */
export type LayerMachine = StateMachine<
  Record<string, never>,
  LayerEvent,
  Record<string, AnyActorRef | undefined>,
  ProvidedActor,
  ParameterizedObject,
  ParameterizedObject,
  never,
  LayerState,
  string,
  unknown,
  unknown,
  EventObject,
  MetaObject,
  StateSchema
>

const createLayerMachine = (): unknown =>
  setup({ types: {} as { events: LayerEvent } }).createMachine({
    id: 'layer',
    initial: 'waiting',
    states: {
      // Its target has no data. A load that follows will hold the write, so a success is discarded too.
      waiting: { on: { 'data.arrive': 'applied', 'write.succeed': 'rolledBack', 'write.fail': 'rolledBack' } },
      applied: { on: { 'data.leave': 'waiting', 'write.succeed': 'confirmed', 'write.fail': 'rolledBack' } },
      // It joins the confirmed data only when all before it have settled, which keeps call order.
      confirmed: { on: { 'earlier.settle': 'folded' } },
      folded: { type: 'final' },
      rolledBack: { type: 'final' },
    },
  })

/**
 * The statechart that decides what happens to each optimistic layer. A layer holds only the name of its state, and is
 * no actor.
 *
 * @example
 * const actor = createActor(layerMachine).start()
 * actor.send({ type: 'data.arrive' })
 * actor.getSnapshot().value // 'applied'
 */
export const layerMachine: LayerMachine = /* @__PURE__ */ createLayerMachine() as LayerMachine
