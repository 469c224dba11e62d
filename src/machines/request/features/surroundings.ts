// What the chart knows of the world around it: its owner, the network and the page. It also holds the guards that
// several features ask.
import { isOutdated, isRead, type EventOf, type RequestContext } from '../context'
import { endRun } from '../run'
import { base, event, steps, type Transitions } from '../setup'

export function setDetached(context: RequestContext, isDetached: boolean): void {
  context.isDetached = isDetached
}

export const withSurroundings = /* @__PURE__ */ base.extend({
  guards: {
    isRead: ({ context }) => isRead(context),
    hasData: ({ context }) => context.hasData,
    hasNoArgs: ({ context }) => !context.args,
    isReadWithArgs: ({ context }) => isRead(context) && !!context.args,
    isDetachedRead: ({ context }) => !!context.isDetached && isRead(context),
    isOutdated: ({ context }) => isOutdated(context),
    hasSucceeded: ({ context }) => context.status === 'success',
    hasFailed: ({ context }) => context.status === 'error',
    wasCancelled: ({ context }) => context.status === 'cancelled',
  },
  actions: /* @__PURE__ */ steps({
    noteEnvironment({ context }, { type }: EventOf<'online' | 'offline' | 'visible' | 'hidden'>) {
      if (type === 'online' || type === 'offline') context.isOffline = type === 'offline'
      else context.isHidden = type === 'hidden'
    },
    noteAttached: ({ context }) => setDetached(context, false),
    supersedeRun: (step) => endRun(step, { status: 'cancelled', reason: 'superseded' }),
  }),
})

export const noteEnvironment = { type: 'noteEnvironment', params: event } as const

/** A run that only waits gives way as soon as its read has other args. */
export const leaveIfOutdated = { guard: 'isOutdated', target: '#request.settling', actions: 'supersedeRun' } as const

export const surroundings = {
  anywhere: {
    online: { actions: noteEnvironment },
    offline: { actions: noteEnvironment },
    visible: { actions: noteEnvironment },
    hidden: { actions: noteEnvironment },
  } satisfies Transitions<typeof withSurroundings>,
}
