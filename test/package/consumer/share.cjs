// Prints the exports of /core that the main entry lacks, or has its own copy of.
const load = require('./load.cjs')

Promise.all([load('xstate-async-hooks'), load('xstate-async-hooks/core')]).then(([main, core]) =>
  console.log(JSON.stringify(Object.keys(core).filter((name) => main[name] !== core[name]))),
)
