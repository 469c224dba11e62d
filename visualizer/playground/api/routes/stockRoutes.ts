import { ApiError } from '../ApiError.ts'
import { integer, readJson } from '../input.ts'
import { findById, type ApiRequest, type Routes } from '../router.ts'

/** Stock is private: it takes the one token that is valid. */
export function stockRoutes(): Routes {
  const shelves = [
    { id: 'pots', item: 'Clay pots', count: 240 },
    { id: 'compost', item: 'Compost bags', count: 36 },
    { id: 'canes', item: 'Bamboo canes', count: 510 },
  ]
  let tokenCount = 1
  let token: string | undefined = 'token-1'

  function openShelf({ headers, id }: ApiRequest) {
    if (token && headers.authorization === `Bearer ${token}`) return findById(shelves, id, 'shelf')
    throw new ApiError(401, 'The token is missing or has expired.', { 'www-authenticate': 'Bearer' })
  }

  return {
    'POST /token': () => ({ token: (token = `token-${++tokenCount}`) }),
    'DELETE /token': () => void (token = undefined),
    'GET /stock/:id': openShelf,
    'POST /stock/:id': (request) => {
      const shelf = openShelf(request)
      shelf.count += readJson(request, { add: integer(1, 999) }).add
      return shelf
    },
  }
}
