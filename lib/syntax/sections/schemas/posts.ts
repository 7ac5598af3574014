import {quote} from '../../../messages/wording.js'
import type {BlogPost, PageMetadata} from './pages.js'

interface Sectioned {
  sections: readonly {parts: readonly string[]}[]
}

interface Titled {
  title: string
  shortTitle?: string | undefined
  subTitle?: string | undefined
}

export type HydratedBlogPost<Post = BlogPost> = Post &
  PageMetadata & {
    /** In minutes. */
    readTime: number
  }

/** The Markdown of every part, with a blank line between. */
export function joinMarkdownSections(sections: Sectioned['sections']): string {
  return sections
    .flatMap(({parts}) => parts)
    .filter(Boolean)
    .join('\n\n')
}

export function getBlogDisplayTitle({shortTitle, title}: Titled): string {
  return shortTitle ?? title
}

/** `subTitle`; or else the full title, where a `shortTitle` has taken its place. */
export function getBlogDisplaySubtitle(post: Titled): string | undefined {
  return post.subTitle ?? (getBlogDisplayTitle(post) === post.title ? undefined : post.title)
}

/** Whole minutes, rounded up. It goes by characters, so it also serves scripts that have no spaces. */
export function calculateReadingTimeInMinutes(
  markdown: string,
  wordsPerMinute = 225,
  charactersPerWord = 5.7
): number {
  for (const rate of [wordsPerMinute, charactersPerWord]) {
    if (!(rate > 0))
      throw new TypeError(`Unexpected ${quote(rate)} as a reading rate, expected a number above 0`)
  }
  return Math.ceil(markdown.length / (charactersPerWord * wordsPerMinute))
}

export function withPageMetadata<Page extends object, Metadata extends PageMetadata>(
  page: Page,
  metadata: Metadata
): Page & Metadata {
  return {...page, ...metadata}
}

export function withBlogPostMetadata<Post extends Sectioned, Metadata extends PageMetadata>(
  post: Post,
  metadata: Metadata
): HydratedBlogPost<Post & Metadata> {
  const readTime = calculateReadingTimeInMinutes(joinMarkdownSections(post.sections))
  return {...withPageMetadata(post, metadata), readTime}
}
