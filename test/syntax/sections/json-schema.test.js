import remarkSections from 'remark-quilt/sections'
import {describe, expect, test} from 'vitest'
import {withFiles} from '../../support/files.js'
import {run} from '../../support/pipeline.js'

function check(pageSchema, yaml, cwd) {
  const {file, data} = run([[remarkSections, {pageSchema, errors: 'report'}]], {
    cwd,
    value: `---\n${yaml}\n---\n`
  })
  return {
    matter: data.matter,
    reasons: file.messages.map(({reason}) => reason.replace(' in the front matter', ''))
  }
}
const fromFile = (name, text, yaml) => check(name, yaml, withFiles({[name]: text})).reasons

describe('a file of JSON', () => {
  test.each([
    '{\n  "type": "object",\n  // each page\n  "required": ["title"]\n}',
    '/* a */ {\r\t"$comment": "http://a/* ,]",\r\t"required": ["title",], // b\r}'
  ])('may have comments: %j', (text) => {
    for (const name of ['s.json', 's.schema']) {
      expect(fromFile(name, text, 'a: 1')).toEqual(['Missing required key `title`'])
      expect(fromFile(name, text, 'title: A')).toEqual([])
    }
  })

  test.each([
    ['{"type": "object",\n“required”: ["title"]}', /Line 2 has a curly quote/],
    ['{"type": "object",\u00A0"required": ["title"]}', /Line 1 has a non-breaking space/],
    ["{'required': ['title']}", /single quote/],
    ['{\n"a": 1\n"b": “x”}', /on line 3/],
    ['{\n<<<<<<< HEAD\n"a": 1}', /Line 2 .* merge/],
    ['{"required": ["title"], "required": []}', /JSON .*`required` is repeated/],
    ['[]', /expected an object/],
    ['', /invalid JSON/]
  ])('%j is refused', (text, reason) => {
    expect(fromFile('s.json', text, 'a: 1')).toEqual([expect.stringMatching(reason)])
  })
})

describe('drafts', () => {
  test('data in a schema does not choose its draft', () => {
    const schema = {
      properties: {x: {default: {items: []}, examples: [{items: []}]}},
      unevaluatedProperties: false
    }
    expect(check(schema, 'z: 1').reasons).toEqual([expect.stringMatching(/Unexpected key `z`/)])
  })

  test('a list of `items` is checked, also beside newer keywords', () => {
    const schema = {properties: {a: {items: [{type: 'string'}]}}}
    expect(check(schema, 'a: [[]]').reasons).toHaveLength(1)
    expect(check({...schema, unevaluatedProperties: false}, 'a: [[]]\nz: 1').reasons).toHaveLength(2)
  })

  test('draft 4 works as far as it can, and is named where it cannot', () => {
    const $schema = 'http://json-schema.org/draft-04/schema#'
    expect(check({$schema, required: ['a']}, 'b: 1').reasons).toEqual(['Missing required key `a`'])
    const properties = {a: {minimum: 0, exclusiveMinimum: true}}
    for (const schema of [{$schema, properties}, {properties}, {$schema, id: 'a.json'}])
      expect(() => check(schema, 'a: 1')).toThrow(/draft 4/)
  })
})

test('`$async` does not let bad data pass', () => {
  const schema = {
    $async: true,
    properties: {a: {$ref: '#/$defs/a'}},
    $defs: {a: {$async: true, type: 'array'}}
  }
  expect(check(schema, 'a: x').reasons).toEqual(['Unexpected `x` for `a`: must be array'])
})

test.each([
  [19.99, 0.01, true],
  [0.3, 0.1, true],
  [-4.35, 0.05, true],
  [1e21, 7e-7, false],
  [19.995, 0.01, false],
  [1e-12, 0.01, false],
  [10, 3, false]
])('%d is a multiple of %d: %s', (value, multipleOf, isMultiple) => {
  const {reasons} = check({properties: {a: {multipleOf}}}, `a: ${value}`)
  expect(reasons).toEqual(isMultiple ? [] : [expect.stringContaining(`must be multiple of ${multipleOf}`)])
})

test.each([
  [{properties: {a: {format: 'emial'}}}, /unknown format `emial`, did you mean `email`/],
  [{requierd: ['a']}, /keyword `requierd`, did you mean `required`/],
  [{'“type”': 'array'}, /did you mean `type`/],
  [
    {$schema: 'http://json-schema.org/draft-07/schema#', unevaluatedProperties: false},
    /its draft does not have/
  ]
])('what is not checked gets a warning: %j', (schema, reason) => {
  expect(check(schema, 'a: x').reasons).toEqual([expect.stringMatching(reason)])
})

test('annotations, and keys that are named like keywords, get no warning', () => {
  const properties = {format: {format: 'date', 'x-ui': 1, example: 1}, requierd: {default: {format: 'x'}}}
  expect(check({title: 'A', markdownDescription: 'B', properties}, 'a: 1').reasons).toEqual([])
})

test.each(['Cafe\u0301 noir', 'Café\u00A0noir'])(
  '%j is told apart from the value that it looks like',
  (value) => {
    expect(check({properties: {a: {enum: ['Café noir']}}}, `a: ${value}`).reasons).toEqual([
      expect.stringMatching(/looks alike/)
    ])
  }
)

describe('defaults', () => {
  const size = {type: 'number', default: 2}

  test.each([
    [
      {
        properties: {a: {$ref: '#/$defs/a%20b'}},
        $defs: {'a b': {$ref: '#/definitions/c'}},
        definitions: {c: size}
      }
    ],
    [{properties: {a: {allOf: [{$ref: '#/components/size'}]}}, components: {size}, required: ['a']}],
    [{$id: 'https://a.example/s', properties: {a: {$ref: '#s'}}, $defs: {s: {$anchor: 's', ...size}}}],
    [{$id: 'urn:a:b', properties: {a: {$ref: 'urn:a:c'}}, $defs: {s: {$id: 'urn:a:c', ...size}}}],
    [{$ref: '#/$defs/page', $defs: {page: {properties: {a: size}}}}],
    [JSON.parse('{"if": {"required": ["z"]}, "then": {"properties": {"a": {"default": 2}}}}')],
    [{$id: 'https://a.example/s', oneOf: [{required: ['y']}, {required: ['z'], properties: {a: size}}]}],
    [{dependentSchemas: {z: {properties: {a: size}}}}]
  ])('are found in %j', (schema) =>
    expect(check(schema, 'z: 1')).toEqual({matter: {z: 1, a: 2}, reasons: []})
  )

  test('reach into lists, maps and other defaults, and yield to what is written', () => {
    const card = {$ref: '#/$defs/card'}
    const schema = {
      properties: {
        list: {items: card},
        map: {additionalProperties: card},
        pair: {prefixItems: [{}, size]},
        own: card
      },
      patternProperties: {'^x': card},
      $defs: {card: {default: {}, properties: {size}}}
    }
    expect(check(schema, 'list: [{}, {size: 3}]\nmap: {a: {}}\npair: [0]\nx1: {}').matter).toEqual({
      list: [{size: 2}, {size: 3}],
      map: {a: {size: 2}},
      pair: [0, 2],
      x1: {size: 2},
      own: {size: 2}
    })
  })

  test('of a branch that does not fit stay out', () => {
    const branch = (kind, key) => ({
      properties: {kind: {const: kind}, [key]: {$ref: '#/$defs/size'}},
      additionalProperties: false
    })
    const schema = {
      oneOf: [{$ref: '#/$defs/a'}, {$ref: '#/$defs/b'}],
      $defs: {size, a: branch('a', 'x'), b: branch('b', 'y')}
    }
    expect(check(schema, 'kind: b')).toEqual({matter: {kind: 'b', y: 2}, reasons: []})
  })

  test('of a branch never make a valid page fail', () => {
    expect(check({anyOf: [{properties: {a: size}}], maxProperties: 1}, 'z: 1')).toEqual({
      matter: {z: 1},
      reasons: []
    })
  })

  test('of a recursive schema end', () => {
    expect(check({default: {}, properties: {next: {$ref: '#'}}}, 'z: 1').matter).toEqual({z: 1, next: {}})
  })
})

describe('a union', () => {
  const link = {
    type: 'object',
    required: ['url'],
    properties: {url: {type: 'string'}, next: {$ref: '#/$defs/link'}}
  }
  const property = (anyOf) => ({properties: {a: {anyOf}}, required: ['z'], $defs: {link}})

  test.each([
    [[{required: ['x']}, {required: ['y']}], '{}', /must have the key `x` or `y`$/],
    [[{type: 'string'}, {type: 'array'}, {$ref: '#/$defs/link'}], '1', /put it in quotes$/],
    [[{type: 'array'}, {anyOf: [{type: 'null'}, {type: 'object'}]}], 'x', /must be array or null or object$/],
    [[{const: 'left'}, {enum: ['right', 'top']}], 'rigth', /did you mean `right`\?$/],
    [[{type: 'string'}, {$ref: '#/$defs/link'}], '{}', /^Missing required key `a.url`$/],
    [[{required: ['w', 'x']}, {required: ['w', 'y']}], '{}', /^Missing required key `a.w`$/],
    [
      [{required: ['w', 'x']}, {required: ['y']}],
      '{}',
      /either `w` is needed and `x` is needed, or `y` is needed$/
    ],
    [[{maximum: 0}, {minimum: 10}], '5', /either it must be <= 0, or it must be >= 10$/]
  ])('of %j gives one message for %s', (anyOf, value, reason) => {
    expect(check(property(anyOf), `a: ${value}`).reasons.sort()).toEqual(
      expect.arrayContaining([expect.stringMatching(reason), 'Missing required key `z`'])
    )
    expect(check(property(anyOf), `a: ${value}\nz: 1`).reasons).toHaveLength(1)
  })

  test('`oneOf` says when several branches fit', () => {
    expect(
      check(
        {oneOf: [{required: ['x']}, {required: ['a']}, {required: ['b']}, {required: ['y']}]},
        'a: 1\nb: 1'
      ).reasons
    ).toEqual([expect.stringMatching(/fits several/)])
  })

  test('with a discriminator has its defaults and its messages', () => {
    const branch = (kind) => ({
      properties: {kind: {const: kind}, n: {type: 'string', default: kind}},
      required: ['n']
    })
    const schema = {
      type: 'object',
      discriminator: {propertyName: 'kind'},
      required: ['kind'],
      oneOf: [branch('a'), branch('b')]
    }
    expect(check(schema, 'kind: b').matter).toEqual({kind: 'b', n: 'b'})
    expect(check(schema, 'kind: b\nn: []').reasons).toEqual(['Unexpected `[]` for `n`: must be string'])
  })
})
