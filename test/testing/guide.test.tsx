import { describe } from 'vitest'
import { runSample } from '../support/samples'

describe("the guide's component test", () => runSample('guides/testing-components', 'createTestTask'))
