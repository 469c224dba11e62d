// Stores a call in one outbox, sends it from the next, and prints what the cache then shows. Node must end by itself.
const load = require('./load.cjs')

Promise.all(['core', 'sync'].map((entry) => load(`xstate-async-hooks/${entry}`))).then(async ([core, sync]) => {
  const items = new Map()
  const storage = {
    getItem: items.get.bind(items),
    setItem: items.set.bind(items),
    removeItem: items.delete.bind(items),
  }
  const notes = core.createResource('notes', () => [])
  const add = sync.createWrite(
    'add',
    ({ runId }, json) => core.fetchData(process.argv[3], { method: 'POST', json: { runId, json } }),
    {
      patches: (patch, note) => patch(notes(), (old) => [...old, note]),
    },
  )
  const cache = core.createCache()
  cache.set(notes(), [])
  const options = { name: 'notes', writes: [add], storage }

  const first = sync.createOutbox(cache, options)
  const stored = first.run(add('Fern'))
  first.stop()
  await stored
  await sync.createOutbox(cache, options).runAsync(add('Moss'))
  console.log(cache.read(notes()).data.join(), items.size)
})
