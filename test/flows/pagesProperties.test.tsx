import { act, cleanup } from '@testing-library/react'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { adding, failure } from './fixtures'
import { bothWays, describeLists, type Page } from './renderList'

const edits: ((pages: Page[]) => Page[])[] = [
  (pages) => pages.map((page) => ({ ...page, text: `${page.text}!` })),
  (pages) => pages.slice(pages.length > 1 ? 1 : 0).map((page) => ({ ...page, text: `${page.text}?` })),
  (pages) => pages.slice(0, pages.length > 1 ? -1 : 1),
]

const calls = ['loadMore', 'loadPrevious', 'reload', 'cancel'] as const
const others = ['loadMoreAsync', 'loadPreviousAsync', 'fail', 'edit', 'patch', 'confirm', 'roll back'] as const
const step = fc.tuple(fc.constantFrom(...calls, ...others, 'answer', 'answer', 'answer'), fc.constantFrom(...edits))

const numbersOf = (pages: Page[] = []) => pages.map((page) => parseInt(page.text))

describeLists('any use of a list', (render) => {
  test('leaves no gap, doubles no page, settles each promise, and reloads from the first page that is kept', async () => {
    const steps = fc.array(step, { maxLength: 30, size: 'max' })
    const property = fc.asyncProperty(steps, fc.constantFrom(1, 3, Infinity), async (steps, maxPages) => {
      const view = render({ ...bothWays, firstPage: 4, maxPages })
      const { result } = view
      const writes: ReturnType<typeof adding>[] = []
      let unsettled = 0
      const settle = () => void unsettled--
      await view.load(2)

      for (const [name, edit] of steps) {
        const patches = (patch: any) => patch(result.current, edit)
        if (name === 'answer' || name === 'fail') await view[name]()
        else if (name === 'edit') view.setData(edit)
        else if (name === 'patch') act(() => void writes.push(adding(result.current as never, '', { patches })))
        else if (name === 'confirm') await act(async () => writes.shift()?.resolve('ok'))
        else if (name === 'roll back') await act(async () => writes.pop()?.reject(failure))
        else if (name.endsWith('Async')) act(() => void (unsettled++, result.current[name]().then(settle, settle)))
        else view.call(name as (typeof calls)[number])
        const numbers = numbersOf(result.current.data)
        expect(numbers).toEqual(numbers.slice(0, maxPages).map((_, index) => numbers[0] + index))
      }

      for (const write of writes) await act(() => write.resolve('ok'))
      for (let count = 0; result.current.isFetching && count < 100; count++) await view.answer()
      await view.wait(10)
      view.asked()
      view.call('reload')
      expect([unsettled, view.asked()]).toEqual([0, numbersOf(result.current.data).slice(0, 1)])
    })
    await fc.assert(property.afterEach(cleanup), { numRuns: Number(process.env.MODEL_RUNS ?? 40), seed: 1 })
  }, 600_000)
})
