import { Navigate } from 'react-router'
import { useAsyncCallback } from 'xstate-async-hooks'
import { api, messageOf } from '../data/api.ts'
import { login } from '../data/login.ts'
import { USERS, type Login } from '../model.ts'
import { ServerControls } from './ServerControls.tsx'
import { useSession } from './Shell.tsx'

export function LoginPage() {
  const logIn = useAsyncCallback(
    (context, form: FormData) => api<Login>(context, 'POST', '/login', Object.fromEntries(form)),
    { label: 'log in', concurrency: 'drop', onSuccess: login.set },
  )
  if (useSession()) return <Navigate to="/" replace />

  return (
    <main className="login">
      <form
        className="card"
        onSubmit={(event) => {
          event.preventDefault()
          logIn.run(new FormData(event.currentTarget))
        }}
      >
        <h1 className="brand">Tracker</h1>
        <label>
          User
          <select name="user">
            {USERS.map((user) => (
              <option key={user}>{user}</option>
            ))}
          </select>
        </label>
        <label>
          Password <input name="password" type="password" defaultValue="tracker" />
        </label>
        {logIn.error && <p role="alert">{messageOf(logIn.error)}</p>}
        <button className="primary" disabled={logIn.isFetching}>
          Log in
        </button>
      </form>
      <ServerControls />
    </main>
  )
}
