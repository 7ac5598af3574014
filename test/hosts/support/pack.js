import {execSync} from 'node:child_process'
import {mkdirSync, mkdtempSync, realpathSync} from 'node:fs'
import {rm} from 'node:fs/promises'
import {tmpdir} from 'node:os'
import path from 'node:path'

/** Packs the package into the folder that holds every project. `HOSTS_FOLDER` names one to keep and use again. */
export default function pack({provide}) {
  const kept = process.env.HOSTS_FOLDER
  if (kept) mkdirSync(kept, {recursive: true})
  const folder = realpathSync(kept ?? mkdtempSync(path.join(tmpdir(), 'quilt-hosts-')))
  const printed = execSync(`npm pack --ignore-scripts --silent --pack-destination "${folder}"`, {
    encoding: 'utf8'
  })
  provide('folder', folder)
  provide('tarball', path.join(folder, printed.trim().split('\n').at(-1)))
  return () => kept || rm(folder, {recursive: true, force: true})
}
