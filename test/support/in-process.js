import {vi} from 'vitest'
import {exitCodes, UsageError} from '../../dist/bin/exit.js'
import {createProgram} from '../../dist/bin/program.js'
import {printable} from '../../dist/lib/messages/printable.js'

/** Runs a command as `cli` does, without the start of a process, which takes far longer than the command. */
export async function inProcess(args, {cwd}) {
  const result = {status: 0, stdout: '', stderr: ''}
  const capture = (owner, method, stream, end) =>
    vi.spyOn(owner, method).mockImplementation((text) => {
      result[stream] += `${text}${end}`
    })
  const spies = [
    capture(process.stdout, 'write', 'stdout', ''),
    capture(console, 'log', 'stdout', '\n'),
    capture(console, 'error', 'stderr', '\n')
  ]
  const before = process.cwd()
  process.chdir(cwd)
  try {
    await createProgram().parseAsync(args, {from: 'user'})
    return {...result, status: process.exitCode ?? exitCodes.fine}
  } catch (error) {
    if (error instanceof UsageError)
      return {...result, status: exitCodes.usage, stderr: printable(error.message)}
    throw error
  } finally {
    process.exitCode = undefined
    process.chdir(before)
    for (const spy of spies) spy.mockRestore()
  }
}
