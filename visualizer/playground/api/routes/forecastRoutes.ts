import { ApiError } from '../ApiError.ts'
import type { Routes } from '../router.ts'
import type { Forecast } from '../types.ts'

const skies = ['Clear', 'Cloudy', 'Showers', 'Clear', 'Windy']

export function forecastRoutes(): Routes {
  let requestCount = 0

  return {
    // Flaky under any conditions: it answers every third request.
    'GET /forecast': (): Forecast => {
      if (++requestCount % 3 !== 0) throw new ApiError(503, 'The weather station did not answer.')
      const issue = requestCount / 3
      return {
        place: 'North field',
        days: ['Mon', 'Tue', 'Wed', 'Thu', 'Fri'].map((day, index) => {
          const high = 16 + ((issue * 2 + index * 3) % 7)
          return { day, sky: skies[(issue + index) % skies.length]!, high, low: high - 7 - (index % 3) }
        }),
      }
    },
  }
}
