// Gives a new actor of the request chart its driver: a handle's, or one of its own if it was made with plain XState.
import type { AnyActor, AnyActorRef, AnyMachineSnapshot, AnyStateMachine, InspectionEvent } from 'xstate'
import { checkChoice } from '../../../policies/checkAmount'
import { checkConfig } from '../checkConfig'
import { checkArgs } from '../checkInDevelopment'
import type { Config, RequestContext } from '../context'
import type { RequestInput } from '../types'
import { adopt, type Driver, type HandleInput } from './Driver'
import { FullDriver } from './FullDriver'

/** If `provide` has replaced one of these, it may depend on the page or the network, whatever the options say. */
const WORLDLY_GUARDS = ['canRetry', 'mustWaitForOnline', 'mayGoOnline', 'reloadsOnFocus', 'reloadsOnReconnect']

/** The first context of an actor. `base` is the chart as it comes. */
export function connect({ input, self }: { input: unknown; self: AnyActorRef }, base: AnyStateMachine): RequestContext {
  const { driver = standaloneDriver(input as RequestInput | undefined, self) } = (input ?? {}) as Partial<HandleInput>
  const { guards } = ((self as AnyActor).logic as Partial<AnyStateMachine>).implementations ?? base.implementations
  if (WORLDLY_GUARDS.some((name) => guards[name] !== base.implementations.guards[name])) driver.needsEvents = () => true
  return adopt({ driver }, self)
}

function standaloneDriver(input: RequestInput | undefined, actor: AnyActorRef): Driver {
  const { kind = 'write', task, options = {}, args } = input ?? {}
  const config = { task, options } as Config
  checkChoice('kind', kind, ['read', 'write'])
  checkConfig(kind, config)
  checkArgs(args ?? null)
  const driver = new FullDriver(kind, config)
  driver.input = { args }
  follow(actor, driver)
  return driver
}

const followers = /* @__PURE__ */ new WeakMap<object, (snapshot: AnyMachineSnapshot) => void>()
const inspected = /* @__PURE__ */ new WeakSet<object>()

function onInspection(event: InspectionEvent): void {
  if (event.type === '@xstate.snapshot') followers.get(event.actorRef)?.(event.snapshot as AnyMachineSnapshot)
}

/**
 * Runs an actor's effects after each of its steps. `@xstate/react` drops an actor's observers before it stops it, and
 * starts it again if effects are only replayed, so this listens as an inspector.
 */
function follow(actor: AnyActorRef, driver: Driver): void {
  let life: 'active' | 'stopped' | 'abandoned' = 'active'
  const abandon = (): void => {
    if (life !== 'stopped') return
    life = 'abandoned'
    driver.abandon((actor.getSnapshot() as AnyMachineSnapshot).context as RequestContext)
  }
  followers.set(actor, ({ status, context }) => {
    const wasAbandoned = life === 'abandoned'
    life = status === 'active' ? 'active' : 'stopped'
    if (life === 'stopped') return void Promise.resolve().then(abandon)
    driver.flush(context as RequestContext)
    // A hidden component is shown again. A read starts over, and a write must not be sent twice.
    if (wasAbandoned)
      for (const type of driver.kind === 'read' ? ['detach', 'attach'] : ['cancel']) actor.send({ type })
  })
  actor.subscribe({ complete: abandon })
  if (!inspected.has(actor.system)) actor.system.inspect(onInspection)
  inspected.add(actor.system)
}
