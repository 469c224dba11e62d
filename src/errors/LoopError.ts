import { explain } from './explain'

/** Stops work that would start itself again for ever, such as a read whose argument is new on every render. */
export class LoopError extends Error {
  override readonly name = 'LoopError'

  /** For the argument at this index. */
  constructor(position: number)
  constructor(message: string)
  constructor(cause: number | string) {
    super(typeof cause === 'string' ? cause : explain('Unstable argument', cause))
  }
}
