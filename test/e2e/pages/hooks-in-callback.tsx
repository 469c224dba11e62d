import { Field, Formik, useFormikContext } from 'formik'
import { StrictMode, useActionState, useEffect, useRef } from 'react'
import { createRoot } from 'react-dom/client'
import { useHooksInCallback } from 'xstate-async-hooks/hooks-in-callback'

const useForm = useFormikContext<{ title: string }>

function UpperCaseButton() {
  const [HooksWrapper, getHookState] = useHooksInCallback()
  const button = useRef<HTMLButtonElement>(null)
  useEffect(() => {
    const { dataset } = button.current!
    dataset.commits = String(Number(dataset.commits ?? 0) + 1)
  })

  async function onClick() {
    const { values, setFieldValue } = await getHookState(useForm)
    await setFieldValue('title', values.title.toUpperCase())
  }

  return (
    <button ref={button} onClick={onClick}>
      <HooksWrapper />
      Upper case
    </button>
  )
}

function SaveForm() {
  const [HooksWrapper, getHookState] = useHooksInCallback()
  const [saved, save] = useActionState(async () => (await getHookState(useForm)).values.title, '')
  return (
    <form action={save}>
      <HooksWrapper />
      <button>Save</button>
      <output>{saved}</output>
    </form>
  )
}

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <Formik initialValues={{ title: '' }} onSubmit={() => {}}>
      <main>
        <Field name="title" aria-label="Title" />
        <UpperCaseButton />
        <SaveForm />
      </main>
    </Formik>
  </StrictMode>,
)
