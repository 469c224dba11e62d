import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { createRead, createRequest } from 'xstate-async-hooks/core'
import { createTestTask } from 'xstate-async-hooks/testing'
import { foldRoutes } from '../../visualizer/devtools/chart/foldRoutes'
import { foldRules } from '../../visualizer/devtools/chart/foldRules'
import { writeTest } from '../../visualizer/devtools/copy/writeTest'
import { Recorder } from '../../visualizer/devtools/recording/Recorder'

afterEach(() => void vi.unstubAllEnvs())

/** A recorder, as a panel that mounts starts it. */
function mount() {
  const recorder = new Recorder()
  const stop = recorder.start()
  onTestFinished(stop)
  const labels = () => [...recorder.records.values()].filter(({ isGone }) => !isGone).map(({ label }) => label)
  return { recorder, stop, labels }
}

function disposed<Handle extends { dispose(): void }>(handle: Handle) {
  onTestFinished(handle.dispose)
  return handle
}

test('handles are listed, whether they were made before the panel or after it, until they are disposed', () => {
  const early = disposed(createRequest(() => 1, { label: 'early write' }))
  disposed(createRead(() => 1, [], { label: 'early read' }))
  createRequest(() => 1, { label: 'disposed' }).dispose()
  const { labels } = mount()
  disposed(createRead(() => 1, [], { label: 'late read' }))
  expect(labels()).toEqual(['early write', 'early read', 'late read'])
  early.dispose()
  expect(labels()).toEqual(['early read', 'late read'])
})

test('a read that started before the panel is drawn as any other', () => {
  disposed(createRead(createTestTask(), []))
  const { snapshot, states } = [...mount().recorder.records.values()][0]!
  const routes = foldRoutes(snapshot.machine, foldRules('read', {}), [], states)
  expect(routes.filter(({ trigger }) => trigger === 'attempt.resolve')).toMatchObject([{ guard: undefined }])
})

test("a read's first attempt is held, and a handle's own inspector still gets its events", async () => {
  const { recorder, stop } = mount()
  recorder.network.setHolding(true)
  const [task, inspect] = [createTestTask(), vi.fn()]
  disposed(createRead(task, [], { inspect }))
  expect([task.calls.length, recorder.network.held.size]).toEqual([0, 1])
  expect(inspect).toHaveBeenCalledWith(expect.objectContaining({ type: '@xstate.snapshot' }))
  stop()
  await vi.waitFor(() => expect(task.calls).toHaveLength(1))
})

test('a panel that has gone records nothing, and the next one starts afresh', () => {
  const save = disposed(createRequest(() => 1, { label: 'save' }))
  const first = mount()
  first.stop()
  const second = mount()
  save.run()
  const runsIn = ({ recorder }: typeof first) => recorder.log.moments.all().filter(({ event }) => event === 'run')
  expect([runsIn(first).length, runsIn(second).length]).toEqual([0, 1])
})

test('the requests of Copy as test are neither listed nor held', async () => {
  const { recorder, labels } = mount()
  disposed(createRequest(() => 'saved', { label: 'save' })).run()
  recorder.network.setHolding(true)
  const record = [...recorder.records.values()][0]!
  expect(await writeTest(record, recorder.script.cues.of(record))).toContain("toEqual('saved')")
  expect([recorder.records.size, labels()]).toEqual([1, ['save']])
})

test('the panel keeps the 200 handles that were used last, and lists an older one again when it is used', () => {
  const { labels } = mount()
  const handles = Array.from({ length: 250 }, (_, n) => disposed(createRequest(() => 1, { label: `#${n}` })))
  expect([labels().length, labels()[0]]).toEqual([200, '#50'])
  handles[0]!.run()
  expect([labels().length, labels()[0], labels().at(-1)]).toEqual([200, '#51', '#0'])
})

test('a handle that the app has dropped is not kept for a panel to come', async () => {
  setFlagsFromString('--expose-gc')
  const dropped = new WeakRef(createRead(() => 1, [], { label: 'dropped' }).actor)
  // A weak reference holds until the task that made it has ended.
  await new Promise((resolve) => setTimeout(resolve))
  runInNewContext('gc')()
  expect(dropped.deref()).toBeUndefined()
  expect(mount().labels()).toEqual([])
})

test('in production nothing is announced', () => {
  vi.stubEnv('NODE_ENV', 'production')
  disposed(createRead(() => 1, []))
  expect(mount().labels()).toEqual([])
})
