/** Where there is no `MessageChannel`: more turns than any chain of awaits in a task is likely to need. */
const MICROTASK_TURNS = 200

/** Resolves once promises that are ready have settled. It uses no timer, which a test runner may have faked. */
export async function settlePromises(): Promise<void> {
  if (typeof MessageChannel === 'undefined') {
    for (let turn = 0; turn < MICROTASK_TURNS; turn++) await undefined
    return
  }
  const { port1, port2 } = new MessageChannel()
  await new Promise((resolve) => {
    port1.onmessage = resolve
    port2.postMessage(undefined)
  })
  // An open port would keep Node running.
  port1.close()
}
