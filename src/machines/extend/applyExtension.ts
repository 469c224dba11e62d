import { createMachine, type AnyStateMachine } from 'xstate'
import { extendChart } from './extendChart'
import type { Extension } from './Extension'
import { implement } from './implement'
import { mapValues, type Node } from './points'

/** Makes the first context of an actor. It carries the added fields, so that the next extension can see them. */
type CreateContext = ((scope: unknown) => object) & { fields?: object }

/** The context that extensions have added to a chart. */
export function addedFieldsOf(machine: AnyStateMachine): object {
  return (machine.config.context as CreateContext).fields ?? {}
}

/** `extendMachine` without its checks, which the library's own extensions need not ship. */
export function applyExtension(machine: AnyStateMachine, extension: Extension): AnyStateMachine {
  const createBaseContext = machine.config.context as CreateContext
  const fields = { ...addedFieldsOf(machine), ...extension.context }
  const context: CreateContext = (scope) => ({ ...createBaseContext(scope), extension: fields })
  context.fields = fields

  const added = implement(extension)
  const chart = extendChart(machine.config as Node, extension, added.guards)
  const implementations = mapValues({ ...added }, (own, kind) => ({
    ...own,
    // What `provide` has put in place of an exit's action stays.
    ...machine.implementations[kind as keyof typeof added],
  }))
  return createMachine({ ...chart, context } as never, implementations as never)
}
