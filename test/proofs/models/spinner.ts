import { spinnerMachine } from '../../../src/machines/spinner/spinnerMachine'
import { move, WAIT, type Model, type World } from '../walk'

const isShown = ({ path }: World) => path === 'held' || path === 'shown'

/** Every status event is on offer everywhere, because the options may change between two of them. */
const statuses = [true, false].flatMap((isPending) =>
  [0, WAIT].flatMap((loadingDelay) =>
    [0, WAIT].map((minLoading) =>
      move('status', { isPending, loadingDelay, minLoading }, `${isPending} ${loadingDelay} ${minLoading}`),
    ),
  ),
)

export const spinnerModels = (): Model[] => [
  {
    name: 'spinner',
    machine: spinnerMachine,
    keyOf: ({ context }) => [context.isPending, context.loadingDelay, context.minLoading],
    movesOf: () => [...statuses, move('hide')],
    rules: (world, after) => ({
      'hide leads to rest': after('hide').path === 'hidden' && !after('hide').timers.length,
      'only its minimum keeps it on show': !isShown(world) || world.context.isPending || world.path === 'held',
      'only its delay keeps it hidden': isShown(world) || !world.context.isPending || world.path === 'waiting',
    }),
    isAtRest: (world) => isShown(world) === world.context.isPending,
    isInevitable: () => false,
  },
]
