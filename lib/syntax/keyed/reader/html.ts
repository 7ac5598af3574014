import Slugger from 'github-slugger'
import {micromark} from 'micromark'
import {gfm, gfmHtml} from 'micromark-extension-gfm'
import type {Handle} from 'micromark-util-types'

/**
 * Makes a function that renders the parts of one document, spelt as in the pages that people have already
 * published with this format: headings have ids, `'` is escaped, and a void tag has no slash.
 */
export function htmlWriter(): (markdown: string) => string {
  const slugger = new Slugger()
  const written: string[] = []
  // The author's own HTML is set aside, so that it is neither respelt nor filtered. No NUL survives parsing.
  const setAside: Handle = function (token) {
    this.raw(`\0${written.push(this.sliceSerialize(token)) - 1}\0`)
  }
  const options = {
    extensions: [gfm()],
    htmlExtensions: [gfmHtml(), {exit: {htmlFlowData: setAside, htmlTextData: setAside}}]
  }

  return (markdown) => {
    if (markdown.trim() === '') return ''
    const html = micromark(markdown, options)
      .replaceAll(' />', '>')
      .replaceAll("'", '&#39;')
      .replace(/<(h\d)>(.*?)(?=<\/\1>)/gs, (whole, name: string, content: string) => {
        const id = slugger.slug(content.replace(/<[^>]*>|&#?\w+;|\0\d+\0/g, '').normalize())
        return id ? `<${name} id="${id}">${content}` : whole
      })
      .replace(/\0(\d+)\0/g, (_, index: string) => written[Number(index)] ?? '')
      .trim()
    return html && `${html}\n`
  }
}
