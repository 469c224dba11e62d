/** Loads a package in the way that the command line names first: by `import` or by `require`. */
module.exports = async (name) => (process.argv[2] === 'import' ? import(name) : require(name))
