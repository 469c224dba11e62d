import { ApiError } from '../ApiError.ts'
import { integer, readInteger, readJson, text } from '../input.ts'
import { findById, type Routes } from '../router.ts'
import type { Upload } from '../types.ts'

const MAX_SIZE = 50_000_000

/** Takes files in parts. It counts the bytes and keeps none of them. */
export function uploadRoutes(): Routes {
  const uploads: Upload[] = []

  return {
    'GET /uploads': () => uploads,
    'POST /uploads': (request) => {
      const file = readJson(request, { name: text(1, 255), size: integer(0, MAX_SIZE) })
      const upload = { id: uploads.length + 1, ...file, received: 0 }
      uploads.push(upload)
      return upload
    },
    'PUT /uploads/:id': (request) => {
      const upload = findById(uploads, request.id, 'upload')
      const end = readInteger(request, 'offset', integer(0, upload.received)) + request.body.length
      if (end > upload.size) throw new ApiError(400, `This part ends at byte ${end} of a file of ${upload.size}.`)
      return Object.assign(upload, { received: Math.max(upload.received, end) })
    },
  }
}
