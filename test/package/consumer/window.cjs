// Gives this process a page. React must be loaded after it.
const { JSDOM } = require('jsdom')

const { window } = new JSDOM('<main></main>', { pretendToBeVisual: true })
Object.assign(globalThis, { window, document: window.document })
globalThis.navigator ??= window.navigator

module.exports = window
