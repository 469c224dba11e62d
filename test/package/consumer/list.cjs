// Prints the export names of the entry on the command line.
const load = require('./load.cjs')

load(process.argv[3]).then((entry) => console.log(JSON.stringify(Object.keys(entry).sort())))
