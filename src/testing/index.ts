export { createTestEnvironment, type TestEnvironment, type TestEnvironmentOptions } from './createTestEnvironment'
export { createTestTask, type TestCall, type TestTask } from './createTestTask'
export { recordStates } from './recordStates'
