// Writes docs/chart.md and its pictures. With --check it writes nothing, and fails if any of them is out of date.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { format, resolveConfig } from 'prettier'
import type { AnyStateMachine } from 'xstate'
import { layerMachine } from '../src/machines/layer/layerMachine'
import { outboxMachine as outbox } from '../src/machines/outbox/outboxMachine'
import { requestMachine } from '../src/machines/request/machine'
import { shareMachine as share } from '../src/machines/share/shareMachine'
import { turnMachine as turn } from '../src/machines/turn/turnMachine'
import { foldRoutes } from '../visualizer/devtools/chart/foldRoutes'
import { foldRules } from '../visualizer/devtools/chart/foldRules'
import { allRoutes } from '../visualizer/devtools/chart/routes'
import { toDiagram } from '../visualizer/devtools/chart/toDiagram'
import { drawPicture } from './chart/drawPicture'
import { writePage } from './chart/writePage'

const machine: AnyStateMachine = requestMachine
const layer: AnyStateMachine = layerMachine
const usual = foldRoutes(machine, { ...foldRules('read', { retry: 3, poll: 5000 }), hasLayers: true }, [], [])
const style = await resolveConfig(new URL(import.meta.url))

const files = {
  'docs/chart.md': await format(writePage(machine, layer), { ...style, parser: 'markdown' }),
  'docs/images/chart.svg': await drawPicture(toDiagram(machine, allRoutes(machine)), 'The request chart'),
  'docs/images/chart-share.svg': await drawPicture(toDiagram(share, allRoutes(share)), 'The chart of a shared load'),
  'docs/images/chart-read.svg': await drawPicture(toDiagram(machine, usual, []), 'A read that retries and polls'),
  'docs/images/chart-layer.svg': await drawPicture(toDiagram(layer, allRoutes(layer)), 'The chart of a layer'),
  'docs/images/chart-outbox.svg': await drawPicture(toDiagram(outbox, allRoutes(outbox)), 'The chart of an outbox'),
  'docs/images/chart-turn.svg': await drawPicture(toDiagram(turn, allRoutes(turn)), 'The chart of the turn to send'),
}

for (const [path, content] of Object.entries(files)) {
  if (existsSync(path) && readFileSync(path, 'utf8').replaceAll('\r\n', '\n') === content) {
    console.log(`${path} is up to date.`)
  } else if (process.argv.includes('--check')) {
    console.error(`${path} is out of date. Run "npm run docs:chart".`)
    process.exitCode = 1
  } else {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, content)
    console.log(`Wrote ${path}.`)
  }
}
