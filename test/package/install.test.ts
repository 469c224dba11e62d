import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { beforeAll, describe, expect, inject, test } from 'vitest'
import { compilerOptions } from '../../tsconfig.json'
import { reply, replyJson, startServer } from '../support/server'
import { createApp, type App } from './createApp'

const entries = Object.keys(compilerOptions.paths)
const ways = ['import', 'require']

async function expectRequest(app: App, way: string) {
  const server = await startServer(reply(503), replyJson({ name: 'Ada' }))
  expect(await app.node('request.cjs', way, server.url)).toBe('{"name":"Ada"}')
  expect(server.requests).toHaveLength(2)
}

describe.each([
  ['the tarball', inject('tarball')],
  ['a git URL, at the last commit', `git+${pathToFileURL('.')}`],
])('installed from %s', (_, source) => {
  let app: App
  beforeAll(async () => {
    app = await createApp(source, ['xstate', '@xstate/react', 'react', 'react-dom', 'jsdom'])
  })

  test.each(ways)('a request is retried and succeeds, by %s', (way) => expectRequest(app, way))

  test.each(ways)('a component shows what it fetched, by %s', async (way) => {
    const server = await startServer(replyJson({ name: 'Ada' }))
    // jsdom itself needs to require() ES modules.
    expect(await app.node('--experimental-require-module', 'render.cjs', way, server.url)).toBe('<p>success: Ada</p>')
  })

  test.each(ways)('the three drop-in entries work, by %s', async (way) => {
    expect(await app.node('--experimental-require-module', 'dropIns.cjs', way)).toBe('Hello, Ada')
  })

  test.each(ways)('a call outlives its outbox and is sent by the next, by %s', async (way) => {
    const server = await startServer(replyJson({}), replyJson({}))
    expect(await app.node('outbox.cjs', way, server.url)).toBe('Fern,Moss 0')
    expect(server.requests).toHaveLength(2)
  })

  test.each(entries)('%s has the same exports by import and by require', async (entry) => {
    const imported = await app.node('list.cjs', 'import', entry)
    expect(imported).not.toBe('[]')
    expect(await app.node('list.cjs', 'require', entry)).toBe(imported)
  })

  test.each(ways)('the main entry and /core share their classes and functions, by %s', async (way) => {
    expect(await app.node('share.cjs', way)).toBe('[]')
  })
})

describe('installed beside xstate alone', () => {
  let app: App
  beforeAll(async () => {
    app = await createApp(inject('tarball'), ['xstate'])
  })

  test.each(['react', '@xstate/react', 'elkjs'])('%s does not come with it', (name) => {
    expect(existsSync(join(app.folder, 'node_modules', name))).toBe(false)
  })

  test.each(ways)('/core retries a request and succeeds, by %s', (way) => expectRequest(app, way))

  test.each(ways)('/recipes loads, by %s', async (way) => {
    expect(await app.node('list.cjs', way, 'xstate-async-hooks/recipes')).toContain('withUndo')
  })

  test.each(ways)('/testing loads, by %s', async (way) => {
    expect(await app.node('list.cjs', way, 'xstate-async-hooks/testing')).toContain('createTestEnvironment')
  })
})
