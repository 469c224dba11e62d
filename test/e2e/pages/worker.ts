import { createCache, createRequest, createResource } from 'xstate-async-hooks/core'

const note = createResource('note', () => 'text', { gcTime: 0 })
const cache = createCache()

const online = createRequest(() => 'sent', { waitForOnline: true })
const patching = createRequest(() => 'done', { patches: (patch) => patch(note(), (text) => text) })

/** What the test can ask this worker. */
Object.assign(self, {
  load: () => cache.fetch(note()),
  isCached: () => !!cache.read(note()),
  useDefaultCache: () => patching.runAsync(),
  send: () => online.run(),
  state: () => online.getState(),
})
