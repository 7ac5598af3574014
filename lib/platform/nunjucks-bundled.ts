import nunjucks from 'nunjucks'

export function loadNunjucks(): typeof nunjucks {
  return nunjucks
}
