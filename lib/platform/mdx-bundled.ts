import remarkMdx from 'remark-mdx'

export function loadRemarkMdx(): typeof remarkMdx {
  return remarkMdx
}
