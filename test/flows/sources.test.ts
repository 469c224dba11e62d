import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import { EventSource } from 'eventsource'
import { concat, finalize, NEVER, of, scan, Subject, throwError } from 'rxjs'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { WebSocket, WebSocketServer } from 'ws'
import { createRead, createRequest, stream, type TaskContext } from 'xstate-async-hooks/core'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { startServer, type Handler } from '../support/server'
import { disposed, failure, until } from './fixtures'

describe('server-sent events', () => {
  const openEvents: Handler = ({ response }) =>
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders()

  const listen = (_: TaskContext, url: string) =>
    stream<string>((sink) => {
      const events = new EventSource(url)
      events.onmessage = (event) => sink.next(event.data)
      events.onerror = () => sink.error(new Error('The connection dropped.'))
      events.addEventListener('end', sink.complete)
      return () => events.close()
    })

  test('become data in order, until the server says that it has finished', async () => {
    const server = await startServer(openEvents)
    const read = disposed(createRead(listen, [server.url]))
    const seen = new Set()
    read.subscribe(({ data }) => seen.add(data))
    const { response, abandoned } = await server.received()
    response.write('data: one\n\ndata: two\n\ndata: three\n\nevent: end\ndata:\n\n')
    expect(await until(read, (state) => !state.isFetching)).toMatchObject({ status: 'success', data: 'three' })
    expect([...seen]).toEqual(['one', 'two', 'three'])
    await abandoned
  })

  test('move to another connection for new args', async () => {
    const server = await startServer(openEvents)
    const read = disposed(createRead(listen, [`${server.url}/a`]))
    const first = await server.received()
    read.setArgs([`${server.url}/b`])
    await first.abandoned
    const second = await server.received(1)
    second.response.write('data: b\n\n')
    expect([(await until(read, (state) => state.data)).data, second.path]).toEqual(['b', '/b'])
  })
})

describe('a WebSocket', () => {
  async function connect() {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 })
    await once(server, 'listening')
    onTestFinished(() => server.close())
    const url = `ws://127.0.0.1:${(server.address() as AddressInfo).port}`
    const environment = createTestEnvironment()
    const listen = () =>
      stream<string>((sink) => {
        const socket = new WebSocket(url)
        socket.onmessage = (event) => sink.next(String(event.data))
        socket.onerror = socket.onclose = () => sink.error(new Error('The connection dropped.'))
        return () => socket.close()
      })
    const read = disposed(createRead(listen, [], { retry: 1, environment }))
    const accept = async (): Promise<WebSocket> => (await once(server, 'connection'))[0]
    return { read, environment, accept }
  }

  test('that drops is opened again by `retry`, as often as it has delivered in between', async () => {
    const { read, environment, accept } = await connect()
    let socket = await accept()
    for (const message of ['one', 'two', 'three']) {
      socket.send(message)
      await until(read, (state) => state.data === message)
      socket.terminate()
      expect(await until(read, (state) => state.phase === 'backoff')).toMatchObject({
        status: 'success',
        data: message,
      })
      ;[socket] = await Promise.all([accept(), environment.advance(1000)])
    }
    socket.terminate()
    expect(await until(read, (state) => !state.isFetching)).toMatchObject({
      status: 'error',
      data: 'three',
      attempt: 4,
      runCount: 1,
    })
  })

  test('is closed by `cancel`, and its close event starts no retry', async () => {
    const { read, environment, accept } = await connect()
    const socket = await accept()
    socket.send('one')
    await until(read, (state) => state.data)
    read.cancel()
    await once(socket, 'close')
    await environment.advance(60_000)
    expect(read.getState()).toMatchObject({ status: 'success', phase: 'none', attempt: 1, lastError: undefined })
  })
})

describe('a streamed fetch body', () => {
  async function* answer({ signal }: TaskContext, url: string) {
    const response = await fetch(url, { signal })
    const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader()
    let text = ''
    for (let chunk; !(chunk = await reader.read()).done;) yield (text += chunk.value)
  }

  async function ask() {
    const server = await startServer()
    const write = disposed(createRequest(answer))
    const outcome = write.runAsync(server.url).catch((error) => error.name)
    const request = await server.received()
    // The chunk ends in the middle of a character.
    const bytes = Buffer.from('Grüße')
    request.response.write(bytes.subarray(0, 3))
    expect(await until(write, (state) => state.data)).toMatchObject({ phase: 'streaming', data: 'Gr' })
    return { ...request, write, outcome, rest: bytes.subarray(3) }
  }

  test('shows as it arrives, and settles the promise with the whole', async () => {
    const { response, outcome, rest } = await ask()
    response.end(rest)
    expect(await outcome).toBe('Grüße')
  })

  test('is abandoned on cancel, while the server is silent', async () => {
    const { write, outcome, abandoned } = await ask()
    write.cancel()
    await abandoned
    expect([await outcome, write.getState().lastError]).toEqual(['CancelledError', undefined])
  })

  test('fails if it is cut short, and keeps what came', async () => {
    const { write, outcome, response } = await ask()
    response.destroy()
    expect(await outcome).toBe('TypeError')
    expect(write.getState()).toMatchObject({ status: 'error', data: 'Gr' })
  })
})

describe('an RxJS observable', () => {
  test('gives its values, and its completion ends the run', async () => {
    const clicks = new Subject<number>()
    const total = clicks.pipe(scan((sum, value) => sum + value))
    const write = createRequest(() => stream<number>((sink) => total.subscribe(sink)))
    const result = write.runAsync()
    for (const value of [1, 2, 3]) clicks.next(value)
    clicks.complete()
    expect(await result).toBe(6)
  })

  test('is subscribed to again after its error, and unsubscribed from on dispose', async () => {
    const environment = createTestEnvironment()
    const ended = vi.fn()
    const sources = [
      concat(
        of(1),
        throwError(() => failure),
      ),
      concat(of(2), NEVER),
    ]
    const read = createRead(
      ({ attempt }) => stream((sink) => sources[attempt - 1]!.pipe(finalize(ended)).subscribe(sink)),
      [],
      { retry: 1, environment },
    )
    await environment.advance(1000)
    expect([read.getState().data, ended.mock.calls.length]).toEqual([2, 1])
    read.dispose()
    expect(ended).toHaveBeenCalledTimes(2)
  })
})
