/** The text of the routes that read alike. */
export interface Line {
  readonly id: string
  readonly trigger: string
  /** The guard and action. */
  readonly detail: string
}

export interface Box {
  readonly id: string
  readonly name: string
  /** `any` holds the handlers of the root, which apply in any state. */
  readonly kind: 'state' | 'junction' | 'any'
  readonly tone?: string
  readonly isInitial: boolean
  /** Transitions that stay in this state. */
  readonly lines: Line[]
  readonly children: Box[]
}

export interface Arrow {
  readonly id: string
  readonly source: string
  readonly target: string
  readonly lines: Line[]
}

/** What to draw, as plain data with no positions. */
export interface Diagram {
  readonly boxes: Box[]
  readonly arrows: Arrow[]
  /** The transitions that apply, confirm and roll back optimistic layers, whatever the state. */
  readonly layers: Line[]
}
