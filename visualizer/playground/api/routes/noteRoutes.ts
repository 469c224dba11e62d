import { readJson, text } from '../input.ts'
import type { Routes } from '../router.ts'
import type { Note } from '../types.ts'

export function noteRoutes(): Routes {
  let note: Note = { text: 'Move the ferns to the shaded bench.\nThe west vent sticks in wet weather.', revision: 1 }

  return {
    'GET /note': () => note,
    'PUT /note': (request) => (note = { ...readJson(request, { text: text(0, 2000) }), revision: note.revision + 1 }),
  }
}
