import { Identities, type Identity } from './Identities'
import type { Model, Move, Rules, Trail, World } from './model'
import { Simulation } from './Simulation'

/** A world is stuck if so many that follow it by themselves hold no rest. */
const MOST_WORLDS_TO_REST = 3000

/** A rule that does not hold, in the state `path`, after the moves of `trail`. */
export interface Fault {
  readonly rule: string
  readonly path: string
  readonly trail?: Trail
  /** What the chart threw, if it did. */
  readonly error?: unknown
}

/** A world that is walked, and where each of its moves leads. */
export interface Node<C> {
  readonly world: World<C>
  readonly shape: string
  readonly edges: { readonly move: Move; readonly to: Node<C> }[]
}

/** The graph of a model's worlds. It is made breadth first, so the first trail to a fault is the shortest. */
export class Walk<C> {
  readonly nodes: Node<C>[] = []
  readonly simulation: Simulation<C>
  readonly #identities: Identities<C>
  readonly #byExact = new Map<string, Node<C>>()
  readonly #byShape = new Map<string, Node<C>>()
  readonly #sightings = new Set<string>()
  readonly #model: Model<C>

  constructor(model: Model<C>) {
    this.#model = model
    this.simulation = new Simulation(model)
    this.#identities = new Identities(model)
  }

  /** Makes every move in every world, and gives the rules that are broken. It stops once past `maxWorlds`. */
  *explore(maxWorlds = Infinity): Generator<Fault, void> {
    const { simulation, nodes } = this
    const model = this.#model
    this.#nodeFor(simulation.start())
    for (const { world, edges } of nodes) {
      if (nodes.length > maxWorlds) return
      const outcomes = new Map<string, World<C>>()
      const faults: Fault[] = []
      for (const move of simulation.movesOf(world)) {
        let next: World<C>
        try {
          next = simulation.make(world, move)
        } catch (error) {
          faults.push({
            rule: 'does not throw',
            path: world.path,
            trail: { name: move.name, before: world.trail },
            error,
          })
          continue
        }
        outcomes.set(move.name, next)
        edges.push({ move, to: this.#nodeFor(next) })
        faults.push(...faultsOf(model.rulesOfMove?.(world, move, next), next))
      }
      const after = (name: string): World<C> | undefined => outcomes.get(name)
      yield* [...faultsOf(model.rules(world, after), world), ...faults]
    }
  }

  /** A world that `explore` has met, from which nothing that comes by itself leads to rest. */
  findStuck(): World<C> | undefined {
    const comesFrom = new Map(this.nodes.map((node) => [node, [] as Node<C>[]]))
    for (const node of this.nodes) {
      for (const { move, to } of node.edges) if (this.#isInevitable(move)) comesFrom.get(to)?.push(node)
    }
    const resting = new Set<Node<C>>()
    const addResting = (found: Node<C>[]): void => {
      for (const node of found) {
        if (!resting.has(node)) found.push(...(comesFrom.get(node) ?? []))
        resting.add(node)
      }
    }
    addResting(this.nodes.filter(({ world }) => this.#model.isAtRest(world)))
    for (const node of this.nodes) {
      if (resting.has(node)) continue
      if (!this.#comesToRest(node.world)) return this.#trapAfter(node).world
      addResting([node])
    }
  }

  /** A world that is stuck may still pass through some states. This is the first that follows it and has the fewest left. */
  #trapAfter(start: Node<C>): Node<C> {
    const firstInEachState = (from: Node<C>): Node<C>[] => {
      const reached = new Set([from])
      const firsts = new Map<string, Node<C>>()
      for (const node of reached) {
        if (!firsts.has(node.world.path)) firsts.set(node.world.path, node)
        for (const { move, to } of node.edges) if (this.#isInevitable(move)) reached.add(to)
      }
      return [...firsts.values()]
    }
    const statesLeft = (node: Node<C>): number => firstInEachState(node).length
    return firstInEachState(start).reduce((best, node) => (statesLeft(node) < statesLeft(best) ? node : best))
  }

  /** The graph may have lost count of a counter that ends a wait, so this follows the worlds themselves. */
  #comesToRest(start: World<C>): boolean {
    const worlds = new Map([[this.#identities.of(start).exact, start]])
    for (const world of worlds.values()) {
      if (this.#model.isAtRest(world)) return true
      if (worlds.size > MOST_WORLDS_TO_REST) break
      for (const move of this.simulation.movesOf(world)) {
        if (!this.#isInevitable(move)) continue
        const next = this.simulation.make(world, move)
        const { exact } = this.#identities.of(next)
        if (!worlds.has(exact)) worlds.set(exact, next)
      }
    }
    return false
  }

  #isInevitable(move: Move): boolean {
    return !!move.timer || this.#model.isInevitable(move)
  }

  #nodeFor(world: World<C>): Node<C> {
    const identity = this.#identities.of(world)
    const isKnown = identity.sightings.every((sighting) => this.#sightings.has(sighting))
    return (
      this.#byExact.get(identity.exact) ??
      ((isKnown && this.#byShape.get(identity.shape)) || this.#add(world, identity))
    )
  }

  #add(world: World<C>, { shape, exact, sightings }: Identity): Node<C> {
    const node = { world, shape, edges: [] }
    this.nodes.push(node)
    this.#byExact.set(exact, node)
    if (!this.#byShape.has(shape)) this.#byShape.set(shape, node)
    for (const sighting of sightings) this.#sightings.add(sighting)
    return node
  }
}

function faultsOf(rules: Rules | undefined, { path, trail }: World<unknown>): Fault[] {
  const faults = []
  for (const rule in rules) if (!rules[rule]) faults.push({ rule, path, trail })
  return faults
}
