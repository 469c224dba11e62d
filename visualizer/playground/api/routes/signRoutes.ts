import { ApiError } from '../ApiError.ts'
import { integer, readJson, text } from '../input.ts'
import type { Routes } from '../router.ts'
import type { Sign } from '../types.ts'

const colleagueTexts = ['Closed on Monday for the stocktake', 'Tomato plants are in', 'Please shut the gate']

/** A record with a version. A write must name the version that it has seen, or it gets a 409 with the current one. */
export function signRoutes(): Routes {
  let sign: Sign = { text: 'Open every day from nine', version: 1 }
  let colleagueEdits = 0
  const write = (text: string): Sign => (sign = { text, version: sign.version + 1 })

  return {
    'GET /sign': () => sign,
    'PUT /sign': (request) => {
      const edit = readJson(request, { text: text(1, 60), version: integer(1, Number.MAX_SAFE_INTEGER) })
      if (edit.version === sign.version) return write(edit.text)
      throw new ApiError(409, `The sign is at version ${sign.version}, not ${edit.version}.`, {}, { current: sign })
    },
    'POST /sign/colleague': () => write(colleagueTexts[colleagueEdits++ % colleagueTexts.length]!),
  }
}
