import { guarded } from '../../../errors/guarded'
import { asyncIteratorOf } from '../../../policies/kinds'
import type { Attempt } from './Attempt'

/** Values in a row before the host gets a turn. A producer that is always ready would otherwise starve rendering. */
const BURST = 32

/** Reports each value of a stream to the chart, until the stream ends or its attempt is aborted. */
export async function pumpStream(stream: AsyncIterable<unknown>, attempt: Attempt): Promise<void> {
  const { environment } = attempt.driver
  try {
    const iterator = asyncIteratorOf(stream)
    let pause: unknown
    attempt.onAbort = () => {
      if (pause) environment.clearTimeout(pause)
      // A stream that ends by throwing its own abort reason has nothing to report.
      guarded("A stream's return", () => void Promise.resolve(iterator.return?.()).catch(() => {}))
    }
    for (let count = 1; attempt.isLive; count++) {
      const { done, value } = await iterator.next()
      attempt.report(done ? { type: 'attempt.complete' } : { type: 'attempt.yield', value })
      if (count % BURST === 0 && attempt.isLive) {
        // A hidden tab fires about one timer a second, but does not hold back messages.
        const channel = globalThis.MessageChannel && new MessageChannel()
        await new Promise<void>((resume) => {
          pause = environment.setTimeout(resume, 0)
          if (channel) channel.port1.onmessage = () => resume()
          channel?.port2.postMessage(0)
        })
        channel?.port1.close()
        environment.clearTimeout(pause)
      }
    }
  } catch (error) {
    attempt.reject(error)
  }
}
