import { randomUUID } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { filterOf, matches, STATUSES, toRow, toText, USERS, type User } from '../src/model.ts'
import { seed } from './seed.ts'

const PAGE_SIZE = 20
const TOKEN_LIFE = 60_000

const credentials = z.object({ user: z.enum(USERS), password: z.string() })
const renewal = z.object({ refreshToken: z.string() })
const fields = z.object({ status: z.enum(STATUSES), assignee: z.enum(USERS) }).partial()
const text = z.object({ title: z.string().min(1), description: z.string() })
const edit = z.object({ from: text, to: text })
const comment = z.object({ id: z.string(), text: z.string().trim().min(1) })

export type Call = { route: string; query: URLSearchParams; token: string; body: unknown }
export type Answer = [status: number, body?: unknown]

/** The tracker's data, in memory, and what each route does with it. */
export function createRoutes() {
  let issues = seed()
  const logins = new Map<string, User>()
  const tokens = new Map<string, { user: User; expiresAt: number }>()

  function grant(user: User, refreshToken: string = randomUUID()): Answer {
    const accessToken = randomUUID()
    logins.set(refreshToken, user)
    tokens.set(accessToken, { user, expiresAt: Date.now() + TOKEN_LIFE })
    return [200, { user, accessToken, refreshToken }]
  }

  function answer(call: Call): Answer {
    switch (call.route) {
      case 'POST /login': {
        const { user, password } = credentials.parse(call.body)
        return password === 'tracker' ? grant(user) : [403, { message: 'That password is wrong.' }]
      }
      case 'POST /refresh': {
        const { refreshToken } = renewal.parse(call.body)
        const user = logins.get(refreshToken)
        return user ? grant(user, refreshToken) : [401, { message: 'Please log in again.' }]
      }
      case 'POST /logout':
        logins.delete(renewal.parse(call.body).refreshToken)
        tokens.delete(call.token)
        return [204]
    }
    const token = tokens.get(call.token)
    if (!token || token.expiresAt < Date.now()) return [401, { message: 'The token has expired.' }]
    return call.route === 'GET /issues' ? list(call.query) : answerForIssue(call, token.user)
  }

  function list(query: URLSearchParams): Answer {
    const before = Number(query.get('before') || Infinity)
    const found = issues.filter((issue) => issue.id < before && matches(issue, filterOf(query)))
    const rows = found.slice(0, PAGE_SIZE).map(toRow)
    return [200, { rows, next: found.length > PAGE_SIZE ? rows.at(-1)!.id : null }]
  }

  function answerForIssue({ route, body }: Call, user: User): Answer {
    const issue = issues.find(({ id }) => id === Number(/\d+/.exec(route)))
    if (!issue) return [404, { message: 'There is no such issue.' }]

    switch (route.replace(/\d+/, ':id')) {
      case 'GET /issues/:id':
        return [200, issue]
      case 'PATCH /issues/:id':
        return [200, Object.assign(issue, fields.parse(body))]
      case 'PUT /issues/:id/text': {
        const { from, to } = edit.parse(body)
        return isDeepStrictEqual(from, toText(issue)) ? [200, Object.assign(issue, to)] : [409, toText(issue)]
      }
      case 'POST /issues/:id/comments':
        issue.comments.push({ ...comment.parse(body), author: user })
        return [204]
      case 'DELETE /issues/:id':
        issues = issues.filter((other) => other !== issue)
        return [204]
      default:
        return [404, { message: 'There is no such route.' }]
    }
  }

  return { answer, expireTokens: () => tokens.clear() }
}
