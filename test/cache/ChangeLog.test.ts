import { expect, test } from 'vitest'
import { ChangeLog } from '../../src/cache/ChangeLog'

const ada = { name: 'user', hash: '(1)' }

test('a change that is dated earlier, by a clock that was set back, does not hide a later one', () => {
  const log = new ChangeLog(10)
  log.add(ada, 200)
  log.add(ada, 100)
  expect(log.at(ada)).toBe(200)
})

test('past its limit, the latest change counts for every key', () => {
  const log = new ChangeLog(2)
  log.add(ada, 300)
  log.add({ name: 'post' }, 100)
  expect([log.at({ name: 'post', hash: '(1)' }), log.at({ name: 'tag', hash: '()' })]).toEqual([100, -Infinity])
  log.add({ name: 'user', hash: '(2)' }, 200)
  expect(log.at({ name: 'tag', hash: '()' })).toBe(300)
})
