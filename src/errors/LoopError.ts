/** Stops work that would start itself again for ever, such as a read whose argument is new on every render. */
export class LoopError extends Error {
  override readonly name = 'LoopError'

  /** For the argument at this index. */
  constructor(position: number)
  constructor(message: string)
  constructor(cause: number | string) {
    super(
      typeof cause === 'string'
        ? cause
        : `The argument at index ${cause} is new on every render, so the hook would run forever. ` +
            'Pass plain data, or keep the value stable with useMemo or useCallback.',
    )
  }
}
