import { expect, it } from 'vitest'
import { releaseDelay } from '../../src/policies/releaseDelay'

const NOW = 1000

it.each([
  [{}, undefined, undefined, undefined],
  [{ debounce: 0 }, undefined, undefined, 0],
  [{ debounce: 100 }, 0, undefined, 100],
  [{ debounce: { wait: 100 } }, 0, undefined, 100],
  [{ debounce: { wait: 100, maxWait: 300 } }, undefined, undefined, 100],
  [{ debounce: { wait: 100, maxWait: 300 } }, 750, undefined, 50],
  [{ debounce: { wait: 100, maxWait: 300 } }, 0, undefined, 0],
  [{ debounce: { wait: 100, maxWait: 30 } }, undefined, undefined, 30],
  [{ debounce: { wait: Infinity, maxWait: 30 } }, undefined, undefined, 30],
  [{ throttle: 100 }, undefined, undefined, undefined],
  [{ throttle: 100 }, undefined, 1000, 100],
  [{ throttle: 100 }, undefined, 901, 1],
  [{ throttle: 100 }, undefined, 900, undefined],
  [{ throttle: 100 }, undefined, 5000, 100],
  [{ throttle: Infinity }, undefined, 0, Infinity],
])('at 1000, with %o, a burst since %s and a release at %s, the wait is %s', (options, since, releasedAt, wait) => {
  expect(releaseDelay(options, NOW, since, releasedAt)).toBe(wait)
})
