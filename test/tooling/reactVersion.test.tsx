import { version } from 'react'
import { version as domVersion } from 'react-dom'
import { expect, test } from 'vitest'
import { devDependencies } from '../../package.json'

const expected = process.env.EXPECTED_REACT_VERSION ?? devDependencies.react

test(`the suite runs on React ${expected}`, () => {
  expect([version, domVersion.split('-')[0]]).toEqual([expected, expected])
})
