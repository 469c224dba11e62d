import { describe, expect, it } from 'vitest'
import { backoffDelay, isTransient, retryAfterOf, shouldRetry } from '../../src/policies/retry'

const http = (status) => ({ name: 'HttpError', status })

describe('isTransient', () => {
  it.each([408, 425, 429, 500, 503])('holds for status %i', (status) => {
    expect(isTransient(http(status))).toBe(true)
  })

  it.each([0, 302, 304, 399, 400, 401, 403, 404, 409, 422, 499])('does not hold for status %i', (status) => {
    expect(isTransient(http(status))).toBe(false)
  })

  it.each([
    [{ name: 'ParseError' }, false],
    [{ name: 'TimeoutError' }, true],
    [{ status: 404 }, false],
    [{ statusCode: 404 }, false],
    [{ response: { status: 302 } }, false],
    [{ status: 'failed', response: { status: 422 } }, false],
    [{ statusCode: 503 }, true],
    [{ status: 0 }, true],
    [{ status: 14 }, true],
    [{ response: { status: 200 } }, true],
    [{ name: 'ParseError', status: 200 }, false],
    [undefined, true],
    [null, true],
  ])('of %j is %s', (error, expected) => expect(isTransient(error)).toBe(expected))
})

describe('retryAfterOf', () => {
  it.each([
    [{ retryAfter: 5 }, 5],
    [{ retryAfter: Infinity }, Infinity],
    [{ retryAfter: -5 }, 0],
    [{ retryAfter: NaN }, 0],
    [{ retryAfter: '5' }, 0],
    [null, 0],
    [undefined, 0],
  ])('%o is %d', (error, expected) => expect(retryAfterOf(error)).toBe(expected))
})

describe('shouldRetry', () => {
  it.each([
    [undefined, 1, {}, false],
    [2, 2, {}, true],
    [2, 3, {}, false],
    [{}, 3, {}, true],
    [{}, 4, {}, false],
    [Infinity, 1e9, {}, true],
    [1, 1, http(404), false],
    [1, 1, { status: 404 }, true],
    [1, 1, { retryAfter: 30_000 }, true],
    [1, 1, { retryAfter: 30_001 }, false],
    [{ maxDelay: 10, when: () => true }, 1, { retryAfter: 11 }, false],
    [{ when: () => false }, 1, {}, false],
  ])('with %o after failure %d, %j, is %s', (retry, failures, error, expected) => {
    expect(shouldRetry(retry, failures, error)).toBe(expected)
  })
})

describe('backoffDelay', () => {
  it.each([
    [3, 1, 1, 1000],
    [3, 3, 1, 4000],
    [3, 3, 0, 2000],
    [9, 6, 1, 30_000],
    [9, 6, 0, 15_000],
    [Infinity, 5000, 1, 30_000],
    [{ delay: 0 }, 5000, 1, 0],
    [{ factor: 0 }, 1, 1, 1000],
    [{ factor: 0.5 }, 2, 1, 500],
    [{ jitter: false }, 2, 0, 2000],
    [{ maxDelay: 0 }, 1, 1, 0],
    [{ delay: Infinity, maxDelay: Infinity }, 1, 0, Infinity],
    [{ delay: () => 0 }, 3, 1, 0],
    [{ delay: () => 99_999 }, 1, 0, 99_999],
  ])('with %o after failure %d and random %d is %d', (retry, failures, random, expected) => {
    expect(backoffDelay(retry, failures, undefined, () => random)).toBe(expected)
  })
})
