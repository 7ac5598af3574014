import * as Yaml from 'yaml'

export function yamlLibrary(): typeof Yaml {
  return Yaml
}
