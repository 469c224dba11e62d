import { createCall } from '../createCall'
import { deliver } from '../effects/deliver'
import type { EventOf } from '../events'
import { setConfirmed } from './data'
import { beginRun } from './runs'
import type { DraftAction } from './step'

export type ShortcutActionName = 'startPlainRun' | 'succeedPlainRun'

/**
 * Most runs use no option that the chart has to decide on, so two transitions skip its junctions for them.
 * Each does just what the long way would. A chart made by `provide` or `extendMachine` always goes the long way.
 */
export const shortcutActions: Record<ShortcutActionName, DraftAction> = {
  startPlainRun({ context }, { args = [], waiter, config = context.driver.config }: EventOf<'run'>) {
    const call = createCall(args, waiter, config)
    context.args = call.args
    context.status = 'pending'
    context.lastConfig = config
    if (context.isPollStopped) context.isPollStopped = false
    beginRun(context, call)
  },

  succeedPlainRun(draft, { value: result }: EventOf<'attempt.resolve'>) {
    const { context } = draft
    const { driver } = context
    const { call } = context.run!
    setConfirmed(context, result)
    context.status = 'success'
    context.run = undefined
    context.finishedAt = context.updatedAt
    draft.defer(() => deliver(driver, call, { status: 'success', result }, true))
  },
}
