import { extendMachine, HttpError, type AnyRequestMachine } from 'xstate-async-hooks/core'

/** On a 401, calls `refresh` once for all the requests that share this chart, and then repeats their attempts. */
export function withTokenRefresh<M extends AnyRequestMachine>(machine: M, refresh: () => Promise<unknown>) {
  let version = 0
  let renewal: Promise<unknown> | undefined
  const renew = () =>
    (renewal ??= refresh()
      .then(() => version++)
      .finally(() => (renewal = undefined)))

  return extendMachine(machine, {
    context: { sentVersion: 0, hasRefreshed: false },
    reroute: {
      start: { actions: 'allowRefresh' },
      attempt: { actions: 'noteToken' },
      failure: { guard: 'needsToken', target: 'refreshing' },
    },
    states: {
      refreshing: {
        status: 'pending',
        phase: 'paused',
        invoke: { src: 'newToken', onDone: { target: '$retry', actions: 'noteRefresh' }, onError: '$fail' },
      },
    },
    guards: {
      needsToken: ({ failure, context }) =>
        failure instanceof HttpError && failure.status === 401 && !context.hasRefreshed,
    },
    actions: {
      allowRefresh: () => ({ hasRefreshed: false }),
      noteToken: () => ({ sentVersion: version }),
      noteRefresh: () => ({ hasRefreshed: true }),
    },
    // A 401 that arrives late is for a token that has been replaced already.
    actors: { newToken: ({ context }) => (context.sentVersion === version ? renew() : renewal) },
  })
}
