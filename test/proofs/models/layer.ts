import { layerMachine } from 'xstate-async-hooks/core'
import { move, type Model, type World } from '../walk'

const EVENTS = ['data.arrive', 'data.leave', 'write.succeed', 'write.fail', 'earlier.settle']

const hasEnded = ({ snapshot }: World) => snapshot.status === 'done'

export const layerModels = (): Model[] => [
  {
    name: 'layer',
    machine: layerMachine,
    keyOf: () => '',
    movesOf: (world) => (hasEnded(world) ? [] : EVENTS.map((type) => move(type))),
    rules: (world, after) => ({
      'is folded only after its write has succeeded':
        world.path === 'confirmed' || EVENTS.every((type) => after(type)?.path !== 'folded'),
      'goes when its write fails':
        !['waiting', 'applied'].includes(world.path) || after('write.fail').path === 'rolledBack',
      'is never undone once confirmed':
        world.path !== 'confirmed' || EVENTS.every((type) => after(type).path !== 'rolledBack'),
    }),
    isAtRest: hasEnded,
    isInevitable: ({ name }) => !name.startsWith('data.'),
  },
]
