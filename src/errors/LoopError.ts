/** Stops a read whose argument is new on every render, so that each result would start another run. */
export class LoopError extends Error {
  override readonly name = 'LoopError'

  constructor(position: number) {
    super(
      `The argument at index ${position} is new on every render, so the hook would run forever. ` +
        'Pass plain data, or keep the value stable with useMemo or useCallback.',
    )
  }
}
