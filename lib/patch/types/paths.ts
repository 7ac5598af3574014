export type PathSegment = string | number

type Scalar = string | number | boolean | bigint | symbol | null | undefined

/** Values that a path cannot enter: scalars, and objects with methods, such as a `Date`. */
type IsLeaf<Value> = Value extends Scalar | ((...parameters: never[]) => unknown)
  ? true
  : Value extends readonly unknown[]
    ? false
    : [Extract<Value[keyof Value], (...parameters: never[]) => unknown>] extends [never]
      ? false
      : true

/**
 * Every path into a value. Recursive types have endless paths, so segments
 * after the sixth are not checked.
 */
export type AttrPath<Value, Depth extends unknown[] = []> = unknown extends Value
  ? readonly PathSegment[]
  : readonly [] | PathsInto<Value, Depth>

type PathsInto<Value, Depth extends unknown[]> = Value extends unknown
  ? IsLeaf<Value> extends true
    ? never
    : Depth['length'] extends 6
      ? readonly PathSegment[]
      : Value extends readonly (infer Item)[]
        ? readonly [number, ...AttrPath<Item, [...Depth, unknown]>]
        : {
            [Key in keyof Value & PathSegment]: readonly [Key, ...AttrPath<Value[Key], [...Depth, unknown]>]
          }[keyof Value & PathSegment]
  : never

type Member<Value, Key> = Value extends readonly unknown[]
  ? Key extends number
    ? Value[Key]
    : never
  : Value extends object
    ? Key extends keyof Value
      ? Value[Key]
      : never
    : never

/** The type of what a path leads to. */
export type AttrValue<Value, Path> = unknown extends Value
  ? unknown
  : Path extends readonly [infer Key, ...infer Rest]
    ? AttrValue<Member<Value, Key>, Rest>
    : Path extends readonly []
      ? Exclude<Value, undefined>
      : unknown

type Replace<
  Text extends string,
  From extends string,
  To extends string
> = Text extends `${infer Before}${From}${infer After}` ? `${Before}${To}${Replace<After, From, To>}` : Text

/** A path as a JSON Pointer. */
export type PointerOf<Path> = Path extends readonly [infer Key extends PathSegment, ...infer Rest]
  ? `/${Replace<Replace<`${Key}`, '~', '~0'>, '/', '~1'>}${PointerOf<Rest>}`
  : Path extends readonly []
    ? ''
    : string
