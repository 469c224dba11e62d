import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import * as core from 'xstate-async-hooks/core'
import * as testing from 'xstate-async-hooks/testing'
import { writeTest } from '../../visualizer/devtools/copy/writeTest'
import { Recorder } from '../../visualizer/devtools/recording/Recorder'
import { copy, marksIn, phasesIn, run } from './copied'
import { watch } from './watch'

const { createCache, createRead, createRequest, createResource, extendMachine, requestMachine, HttpError } = core

const jittery = () => testing.createTestEnvironment({ now: 1.7e12, random: () => 0.3 })

test('a retry and a cancel become a test, which fails when the behaviour changes', async () => {
  const watched = watch('write', { label: 'save', retry: 2, environment: jittery() })
  const { request, task, environment } = watched
  request.run({ id: 7 })
  await environment.advance(40)
  await task.calls[0]!.reject(new TypeError('Failed to fetch'))
  await environment.advance(700)
  request.cancel()

  const source = await copy(watched)
  expect(source).toMatchInlineSnapshot(`
    "import { expect, test } from 'vitest'
    import { createRequest } from 'xstate-async-hooks/core'
    import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'

    test('save', async () => {
      const environment = createTestEnvironment()
      const task = createTestTask()
      // The wait that the app's \`retry\` chose after each failure, jitter included.
      let backoff: number | undefined
      const request = createRequest<unknown, unknown[]>(task, { retry: { limit: 2, delay: () => backoff ?? 0 }, environment })
      expect(request.getState()).toMatchObject({ status: 'idle', phase: 'none', attempt: 0 })

      request.run({ id: 7 })
      expect(request.getState()).toMatchObject({ status: 'pending', phase: 'running', attempt: 1 })

      await environment.advance(40)
      backoff = 650
      await task.calls[0]!.reject(new TypeError('Failed to fetch'))
      expect(request.getState()).toMatchObject({ status: 'pending', phase: 'backoff', attempt: 1 })

      await environment.advance(650)
      expect(request.getState()).toMatchObject({ status: 'pending', phase: 'running', attempt: 2 })

      await environment.advance(50)
      request.cancel()
      expect(request.getState()).toMatchObject({ status: 'cancelled', phase: 'none', attempt: 2 })
    })
    "
  `)
  const neverRetries = { ...core, createRequest: (task, options) => createRequest(task, { ...options, retry: 0 }) }
  await expect(run(source, neverRetries)).rejects.toThrow(/to match object/)
})

describe('whatever a request does', () => {
  type Watched = ReturnType<typeof watch>
  const moves: Record<string, (watched: Watched, n: number) => unknown> = {
    run: ({ request }, n) => request.run(n % 3),
    setArgs: ({ request }, n) => request.setArgs?.(n % 4 ? [n % 3] : null),
    reload: ({ request }) => request.reload(),
    cancel: ({ request }) => request.cancel(),
    reset: ({ request }) => request.reset(),
    setData: ({ request }, n) => request.setData((old) => [old, n]),
    setError: ({ request }) => request.setError(new RangeError('set')),
    setPoll: ({ request }, n) => request.setOptions({ poll: n % 2 ? 700 : false }),
    invalidate: ({ request }) => request.actor.send({ type: 'invalidate' }),
    detach: ({ request }, n) => request.actor.send({ type: n % 2 ? 'detach' : 'attach' }),
    progress: ({ task }, n) => task.calls.at(-1)?.progress(n),
    resolve: ({ task }, n) => task.calls.at(-1)?.resolve({ n }),
    reject: ({ task }, n) => task.calls.at(-1)?.reject(new HttpError({ status: n % 4 ? 503 : 404, retryAfter: n })),
    wait: ({ environment }, n) => environment.advance(n * 13),
    online: ({ environment }, n) => environment.setOnline(n % 2 === 0),
    visible: ({ environment }, n) => environment.setVisible(n % 2 === 0),
    focus: ({ environment }) => environment.focus(),
  }
  const names = [...Object.keys(moves), 'run', 'resolve', 'reject', 'reject', 'wait', 'wait', 'wait']
  const scripts = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(99)), { minLength: 8, maxLength: 30 })
  const optionsOf = (choices: Record<string, unknown[]>) =>
    fc.record(Object.fromEntries(Object.entries(choices).map(([name, all]) => [name, fc.constantFrom(...all)])), {
      requiredKeys: [],
    })
  const common = {
    retry: [2, { delay: 300, jitter: false }, { delay: (attempt) => attempt * 210, when: (_, n) => n < 2 }],
    timeout: [undefined, 830],
    poll: [undefined, 910, ({ runCount }) => runCount < 3 && runCount * 110],
    debounce: [undefined, 170, { wait: 170, maxWait: 430 }],
    waitForOnline: [undefined, true, false],
    initialData: [undefined, 'first'],
  }
  const choices = {
    read: { ...common, keepPreviousData: [true], reloadOnFocus: [true], concurrency: ['restart', 'queueLatest'] },
    write: { ...common, concurrency: ['queue', 'restart', 'queueLatest', 'drop', 'once'] },
  }

  async function play(watched: Watched, script: [string, number][]) {
    for (const [move, n] of script) {
      await moves[move]!(watched, n)
      await watched.environment.advance(1)
    }
  }

  test.each(['read', 'write'] as const)(
    'the copy of a %s passes, and leaves nothing out',
    async (kind) => {
      vi.spyOn(console, 'error').mockImplementation(() => {})
      await fc.assert(
        fc.asyncProperty(optionsOf(choices[kind]), scripts, async (options, script) => {
          const watched = watch(kind, { ...options, environment: jittery(), onError() {} })
          await play(watched, script)
          const source = await copy(watched)
          expect(marksIn(source), source).toEqual([])
        }),
        { seed: 3, numRuns: 150 },
      )
    },
    120_000,
  )

  test('the copy passes with any start dropped, with layers, and with an extended machine', async () => {
    vi.spyOn(console, 'error').mockImplementation(() => {})
    const all = { ...choices.write, optimistic: [(old, n) => [old, n]], machine: [undefined, undoable] }
    await fc.assert(
      fc.asyncProperty(optionsOf(all), scripts, fc.nat(), async (options, script, dropped) => {
        const watched = watch('write', { ...options, environment: jittery(), onError() {} })
        await play(watched, script)
        const cues = watched.recorder.script.cues.of(watched.record)
        await run(await writeTest(watched.record, cues.slice(dropped % cues.length)))
      }),
      { seed: 3, numRuns: 150 },
    )
  }, 120_000)
})

const undoable = extendMachine(requestMachine, {
  reroute: { start: 'undoable' },
  states: { undoable: { status: 'pending', phase: 'paused', after: { 500: '$proceed' }, on: { undo: '$cancel' } } },
})

test('the states of an extension are marked, and the way around them is played', async () => {
  const watched = watch('write', { machine: undoable })
  const { request, task, environment } = watched
  request.run(1)
  request.send({ type: 'undo' })
  request.run(2)
  await environment.advance(500)
  await task.calls[0]!.resolve('saved')

  const source = await copy(watched)
  expect(marksIn(source)[0]).toContain("'run' to 'undoable', 'undo' to 'cancelled'")
  expect(source).toContain("{ status: 'cancelled', phase: 'none'")
  expect(source).toContain("expect(request.getState().data).toEqual('saved')")
})

test('a stream is played value by value, through a dropped connection', async () => {
  const recorder = new Recorder()
  const environment = jittery()
  const sinks: core.Sink<number>[] = []
  createRead(() => core.stream<number>((sink) => void sinks.push(sink)), [], {
    retry: 1,
    environment,
    inspect: recorder,
  })
  for (const act of [() => sinks[0]!.next(1), () => sinks[0]!.error(new Error('gone')), () => sinks[1]!.next(2)]) {
    act()
    await environment.advance(1000)
  }
  sinks[1]!.complete()
  await environment.advance()

  const source = await copy({ recorder, record: [...recorder.records.values()][0]! })
  expect([phasesIn(source), marksIn(source)]).toEqual(['running streaming backoff running streaming none', []])
})

test('the layers of other writes are played, and a read that they overlap is made again', async () => {
  const watched = watch('read')
  const { request, task } = watched
  await task.calls[0]!.resolve(['a'])
  const save = testing.createTestTask<unknown, [string]>()
  const add = createRequest(save, { patches: (patch, item) => patch<any>(request, (list) => [...list, item]) })
  add.run('b')
  await save.calls[0]!.reject(new Error('down'))
  add.run('c')
  request.reload()
  await task.calls[1]!.resolve(['a'])
  await save.calls[1]!.resolve(null)

  const source = await copy(watched)
  expect([phasesIn(source), marksIn(source)]).toEqual(['running none none none none running paused running', []])
  expect(source.match(/(?<=isOptimistic: )\w+/g)?.join()).toBe('true,false,true,true,true,false')
  expect(source.match(/(?<=data\).toEqual\().*(?=\))/g)).toEqual(["['a']", "['a', 'b']", "['a']", "['a', 'c']"])
})

test("a write's own layer is shown, and rolled back", async () => {
  const watched = watch('write', { initialData: 1, optimistic: (old, more) => old + more })
  watched.request.run(2)
  await watched.task.calls[0]!.reject(new Error('down'))
  const source = await copy(watched)
  expect([source.match(/(?<=data\).toEqual\()\d/g), marksIn(source)]).toEqual([['1', '3', '1'], []])
})

test('an entry is played as a read', async () => {
  const recorder = new Recorder()
  const environment = jittery()
  const cache = createCache({ environment, inspect: recorder })
  const task = testing.createTestTask<string, [number]>()
  const user = createResource('user', task, { staleTime: 1000, retry: 1 })
  const fetched = cache.fetch(user(1))
  await task.calls[0]!.reject(new Error('down'))
  await environment.advance(1000)
  await task.calls[1]!.resolve('Ada')
  await fetched
  cache.set(user(1), 'Grace')
  cache.invalidate(user(1))
  void cache.prefetch(user(1))
  await task.calls[2]!.resolve('Edsger')

  const source = await copy({ recorder, record: [...recorder.records.values()][0]! })
  expect([phasesIn(source), marksIn(source)], source).toEqual(['running backoff running none running none', []])
})

test('a poll whose start is no longer kept begins from the data that it had', async () => {
  const watched = watch('read', { poll: 1000 })
  for (let round = 0; round < 150; round++) {
    await watched.task.calls[round]!.resolve(round)
    await watched.environment.advance(1000)
  }
  const source = await copy(watched)
  expect(marksIn(source)).toEqual([expect.stringContaining('the start of the timeline')])
  expect(source).toContain('request.setData(50)')
  expect(source).toContain('expect(request.getState().data).toEqual(149)')
})

describe('values', () => {
  async function copyOf(value: unknown, options = {}) {
    const watched = watch('write', options)
    watched.request.run(value)
    await watched.task.calls[0]!.resolve(value)
    const source = await copy(watched)
    let sent: unknown
    const onStart = ([arg]) => (sent = arg)
    await run(source, { ...core, createRequest: (task, options) => createRequest(task, { ...options, onStart }) })
    return { source, sent }
  }

  test('arrive in the test as they were', async () => {
    const kinds = { withBigInt: true, withDate: true, withMap: true, withSet: true, withUnicodeString: true }
    await fc.assert(
      fc.asyncProperty(fc.anything({ ...kinds, maxDepth: 3 }), async (value) => {
        expect((await copyOf(value)).sent).toEqual(value)
      }),
      { seed: 3, numRuns: 100 },
    )
    const web = [new URL('http://127.0.0.1/a'), new URLSearchParams('a=1'), new Headers({ a: '1' }), new TypeError('a')]
    expect((await copyOf(web)).sent).toEqual(web)
  }, 120_000)

  test.each(["'); throw 1; ('", '`${oops}`', '*/ oops /*', '\\', 'a\nb\u2028oops', '</script>', "vi.mock('a')"])(
    'the text %j stays text, as a value, a key and a label',
    async (text) => {
      const value = { [text]: text, ['__proto__']: { text } }
      const { sent } = await copyOf(value, { label: text })
      expect(Object.entries(sent as object)).toEqual(Object.entries(value))
    },
  )

  test('that are not data are marked, and none of their code is run or written', async () => {
    const get = vi.fn()
    const cycle: any = { secret: () => 'hidden source' }
    cycle.self = cycle
    const value = [cycle, new Blob([]), Symbol('id'), Object.defineProperty({}, 'lazy', { get, enumerable: true })]
    const { source } = await copyOf(value, { shareStructure: false })
    expect(marksIn(source).map((mark) => /: ([^,\]]*)/.exec(mark)![1])).toEqual([
      'a function',
      'a cycle',
      'Blob',
      'Symbol(id)',
      'a getter',
    ])
    expect(source).not.toContain('hidden source')
    expect(get).not.toHaveBeenCalled()
    expect((await copyOf('x'.repeat(1e6))).sent).toBe('[NOT COPIED: a value that is too large]')
  })

  test('are copied when they pass, whatever becomes of them later', async () => {
    const watched = watch('write')
    const todo = { title: 'before' }
    watched.request.run(todo)
    todo.title = 'after'
    watched.request.run(todo)
    expect((await copy(watched)).match(/(?<=run\({ title: ')\w+/g)).toEqual(['before', 'after'])
  })
})
