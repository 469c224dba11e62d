// Fetches the URL on the command line without React, with one retry, and prints the data.
const load = require('./load.cjs')

load('xstate-async-hooks/core').then(async ({ createRequest, fetchData }) => {
  const request = createRequest(({ signal }, url) => fetchData(url, { signal }), { retry: { limit: 1, delay: 0 } })
  console.log(JSON.stringify(await request.runAsync(process.argv[3])))
})
