const prefix = 'api_'

/** `more` for the segment `api_more`; nothing for one that loads nothing. */
export function remoteName(id: string | undefined): string | undefined {
  return id?.startsWith(prefix) && id !== prefix ? id.slice(prefix.length) : undefined
}

/** Only for HTTP and HTTPS. */
export function originOfUrl(address: string): string | undefined {
  const url = URL.canParse(address) ? new URL(address) : undefined
  return url && /^https?:$/.test(url.protocol) ? url.origin : undefined
}

/** What `written` means in the document at `base`. A caller's `load` may take addresses that are not URLs. */
export function resolveAddress(written: string, base: string | undefined): string {
  return !URL.canParse(written) && URL.canParse(written, base) ? new URL(written, base).href : written
}

/** Equal for two spellings of one address. */
export function canonicalAddress(address: string): string {
  return URL.canParse(address) ? new URL(address).href.replace(/#.*/, '') : address
}
