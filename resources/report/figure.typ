// One figure on a page of its own size, for a PNG. A bare one has neither title nor caption.

#import "parts.typ": *
#show: styled
#let margin = if data.bare { 2pt } else { 12pt }
#set page(width: text-width + 2 * margin, height: auto, margin: margin, fill: white)

#if not data.bare {
  text(size: 12pt, weight: "bold", fill: accent, data.figure.title)
  h(8pt)
  text(fill: muted, data.site)
}

#plate(data.figure, if data.bare { none } else { data.figure.caption }, data.figure.flags)
