import { describe } from 'vitest'
import { runSample } from '../support/samples'

describe("the guide's test with MSW, on the component of the guide to sharing data", async () => {
  const { Name } = await runSample('guides/sharing-data', 'function Name')
  await runSample('guides/testing-components', 'setupServer', { Name })
})
