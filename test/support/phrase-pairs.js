// Inline Markdown as people write it, and the places where they write it. Random noise seldom builds such a pair whole.

const phrases =
  String.raw`word ¦é ¦中文 ¦😀 ¦. ¦, ¦: ¦( ¦) ¦" ¦- ¦_ ¦* ¦~ ¦$ ¦\| ¦\* ¦\\ ¦&amp; ¦&nbsp; ¦5$ ¦a_b ¦*a* ¦**a** ¦_a_ ¦__a__ ¦~~a~~ ¦***a***
¦**a:** ¦**(a)** ¦'a' ¦''a ' b'' ¦'a\|b' ¦' a ' ¦$a$ ¦$\|a\|$ ¦$a_1 * b_2$ ¦$$a$$ ¦$ a $ ¦[a](b) ¦[a](b "c") ¦[a](<b c>) ¦[a](b_(c)) ¦[a\|b](c\|d)
¦[**a** 'b'](#c) ¦![a](b) ¦![*a* 'b'](c 'd') ¦[![a](b)](c) ¦[ref] ¦[a][ref] ¦[ref][] ¦[none] ¦[[wiki]] ¦[^n] ¦[x] ¦<b> ¦</b> ¦<br/> ¦<a href="b\|c">
¦<!-- a --> ¦<https://a.b/c_d> ¦<a@b.c> ¦https://a.b/c_d?e=f&g ¦https://a.b/(c) ¦www.a.b ¦a.b@c.de ¦:a ¦:a[b]{c=d} ¦:smile: ¦10:30 ¦{a} ¦{{ a }} ¦{#a}`
    .replaceAll('\n', ' ')
    .replaceAll("'", '`')
    .split(' ¦')

const places = [
  'x @ y',
  '@',
  '## @',
  '@\n===',
  '- @\n- b',
  '1. a\n   @',
  '- [ ] @',
  '> @\n> b',
  '| a | b |\n| - | :-: |\n| @ | c |',
  '| @ |\n| - |',
  '**@**',
  '[@](url)',
  '[^m]: @\n\n[^m]',
  ':::note[@]\nb\n:::'
]

/** The number of texts that `phrasePair` has. */
export const phrasePairs = phrases.length ** 2 * places.length * 2

/** Two phrases in one place, with or without a space between them. */
export function phrasePair(number) {
  let rest = number
  const pick = (list) => {
    const item = list[rest % list.length]
    rest = Math.floor(rest / list.length)
    return item
  }
  const text = pick(phrases) + pick([' ', '']) + pick(phrases)
  return `${pick(places).replace('@', () => text)}\n\n[ref]: /url\n\n[^n]: Note\n`
}
