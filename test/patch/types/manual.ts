import {patchBuilder} from 'remark-quilt/patch'

interface Content {
  Hero: {title: string; image: {url: string; alt?: string}}
  Text: {html: string}
}

const hero = patchBuilder<Content>().node('hero', 'Hero')
hero.set(['image', 'alt'], 'A beach')
// @ts-expect-error: a hero has no `html`
hero.set(['html'], '<p></p>')
// @ts-expect-error: a title is a string
hero.set(['title'], 1)
