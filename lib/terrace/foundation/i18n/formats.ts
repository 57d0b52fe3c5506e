// Making one of Intl's formats takes some fifty times as long as using it, so they are kept.

const MAX_KEPT = 1000

function kept<Options, Format>(
  Maker: new (locale: string, options: Options) => Format,
): (locale: string, options: Options) => Format {
  const formats = new Map<string, Format>()
  return (locale, options) => {
    const key = locale + JSON.stringify(options)
    if (formats.size > MAX_KEPT) formats.clear()
    const format = formats.get(key) ?? new Maker(locale, options)
    formats.set(key, format)
    return format
  }
}

export const dateFormat = kept<Intl.DateTimeFormatOptions, Intl.DateTimeFormat>(Intl.DateTimeFormat)
export const numberFormat = kept<Intl.NumberFormatOptions, Intl.NumberFormat>(Intl.NumberFormat)
