export { checkMachine, type CheckOptions, type CheckResult } from './check/checkMachine'
export { createTestEnvironment, type TestEnvironment, type TestEnvironmentOptions } from './createTestEnvironment'
export { createTestTask, type TestCall, type TestTask } from './createTestTask'
export { recordStates } from './recordStates'
