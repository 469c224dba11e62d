import { expect, test } from 'vitest'
import { isCancelled } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { loadSample } from './loadSample'

describeInBothModes('the example for', (mode) => {
  test('TanStack Query shares a load, retries, shows a write at once, rolls it back and reloads', async () => {
    const sample = await loadSample(mode, 'useTodos', ['getTodos', 'addTodo'])
    const [first, second] = [sample.mount('home'), sample.mount('home')]
    await sample.reject('getTodos')
    await sample.advance(1000)
    await sample.resolve('getTodos', ['milk'])
    first.call('add', 'eggs')
    expect([second.current.titles, sample.argsOf('addTodo')]).toEqual([['milk', 'eggs'], ['home eggs']])
    await sample.reject('addTodo')
    expect(second.current.titles).toEqual(['milk'])
    expect(sample.argsOf('getTodos')).toEqual(['home', 'home', 'home'])
  })

  test('SWR waits for a key, dedupes, and shows stale data while it revalidates', async () => {
    const sample = await loadSample(mode, 'useProfile', ['fetcher'])
    const site = sample.mount(undefined)
    expect(sample.argsOf('fetcher')).toEqual([])
    site.update(1)
    await sample.resolve('fetcher', { name: 'Ada' })
    expect(sample.mount(1).current).toEqual({ name: 'Ada', isValidating: false })
    await sample.advance(2001)
    expect(sample.mount(1).current).toEqual({ name: 'Ada', isValidating: true })
    await sample.resolve('fetcher', { name: 'Ada L.' })
    expect([site.current.name, sample.argsOf('fetcher')]).toEqual(['Ada L.', ['/users/1', '/users/1']])
  })

  test('@react-hook/cache preloads, exports, imports, subscribes, cancels and evicts', async () => {
    const sample = await loadSample(mode, 'loadOnServer', ['getArticle'])
    const { article, cache, loadOnServer, startInBrowser } = sample.exports
    const text = loadOnServer('intro')
    await sample.resolve('getArticle', 'Hello')
    startInBrowser(await text)
    expect([await cache.fetch(article('intro')), sample.argsOf('getArticle')]).toEqual(['Hello', ['intro']])

    const statuses = new Set()
    cache.subscribe(article('slow'), ({ status }) => statuses.add(status))
    const slow = cache.fetch(article('slow')).catch(isCancelled)
    cache.cancel(article('slow'))
    expect([await slow, [...statuses]]).toEqual([true, ['pending', 'cancelled']])

    for (let index = 0; index < 400; index++) cache.set(article(`${index}`), 'text')
    await sample.advance()
    expect([cache.read(article('intro')), cache.read(article('399')).data]).toEqual([undefined, 'text'])
    cache.clear()
  })
})
