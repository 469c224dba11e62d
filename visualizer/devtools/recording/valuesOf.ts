import type { Child } from '../values/describeValue'
import type { ActorRecord } from './ActorRecord'

/** The values that the viewer shows for an actor, by name. */
export function valuesOf({ request, snapshot }: ActorRecord): Child[] {
  if (!request) return [['context', snapshot.context]]
  const { status, args, data, confirmed, layers, error, lastError, progress, queue } = request
  const values: Child[] = [['args', args]]
  if (status === 'error') values.push(['error', error])
  else if (lastError !== undefined) values.push(['lastError', lastError])
  if (layers.length) values.push(['data (layered)', data], ['data (confirmed)', confirmed], ['layers', layers.length])
  else values.push(['data', data])
  if ('extension' in request && Object.keys(request.extension!).length) values.push(['extension', request.extension])
  if (progress !== undefined) values.push(['progress', progress])
  if (queue.size) values.push(['queuedCount', queue.size])
  values.push(['attempt', request.attempt], ['runCount', request.runCount])
  return values
}
