#!/usr/bin/env node
import {CommanderError} from 'commander'
import {exitCodes, failWith} from './exit.js'
import {createProgram} from './program.js'

// `remark-quilt build a.md | head` closes the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? exitCodes.fine : exitCodes.usage
    } else failWith(error)
  })
