import { createRead, createRequest } from 'xstate-async-hooks/core'
import { createTestEnvironment, createTestTask, type TestEnvironment } from 'xstate-async-hooks/testing'
import { Recorder } from '../../visualizer/devtools/recording/Recorder'

/** A request on virtual time, with the recorder that the panel would show it from. */
export function watch(kind: 'read' | 'write', options: object = {}, recorder = new Recorder()) {
  const { environment = createTestEnvironment() } = options as { environment?: TestEnvironment }
  const task = createTestTask<any, any[]>()
  const all = { ...options, environment, inspect: recorder }
  const request: any = kind === 'read' ? createRead(task, [], all) : createRequest(task, all)
  // Reading `actor` starts a write that has not been called.
  const record = recorder.records.get(request.actor.sessionId)!
  return { recorder, record, request, task, environment, network: recorder.network }
}
