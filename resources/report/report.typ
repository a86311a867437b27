// The report: page one, then the blocks that swpp_qt/report/content.py lists.

#import "parts.typ": *
#import "cover.typ": front

#let cover = data.cover
#let (paper-width, paper-height) = if data.paper == "A4" { (210mm, 297mm) } else { (8.5in, 11in) }
#let margin = (x: (paper-width - text-width) / 2, top: 50pt + 16pt * data.flags.len(), bottom: 54pt)

#set document(
  title: if cover.name == "" { "Site report" } else { cover.name },
  author: if cover.engineer == "" { () } else { cover.engineer },
  date: none,
)
#show: styled
#set page(
  width: paper-width, height: paper-height, margin: margin, header-ascent: 14pt,
  header: data.flags.map(banner).join(),
  footer: context text(size: 8pt, fill: muted, {
    let place = [Page #counter(page).display() of #counter(page).final().first()]
    grid(columns: (1fr, auto), cover.footer, [#data.program · #place])
  }),
)
#set list(indent: 0pt, body-indent: 6pt, spacing: 0.7em, marker: text(fill: muted, "•"))
#show heading.where(level: 1): it => block(
  width: 100%, above: 18pt, below: 9pt, sticky: true, inset: (bottom: 5pt),
  stroke: (bottom: 0.8pt + accent),
  text(size: 14pt, fill: accent, it.body),
)
#show heading.where(level: 2): it => block(
  above: 16pt, below: 8pt, sticky: true, text(size: 12pt, fill: accent, it.body),
)
#show heading.where(level: 3): it => block(
  above: 13pt, below: 7pt, sticky: true, text(size: 10.5pt, fill: accent, it.body),
)

#let table-number = counter("listed")
#let tabulated(part) = {
  set text(size: 9pt)
  set table.cell(breakable: false)
  let columns = part.layout.clusters()
  let cells(row, bold) = row.map(cell => if bold { strong(cell) } else { cell })
  let header = if part.headings.len() > 0 { (table.header(..cells(part.headings, true)),) }
  if part.caption != "" {
    table-number.step()
    block(above: 11pt, below: 0pt, sticky: true, text(fill: muted, weight: "bold")[
      Table #context table-number.display(). #part.caption.
    ])
  }
  block(above: if part.caption == "" { 9pt } else { 5pt }, below: 11pt, breakable: part.rows.len() > 14 or part.rows.flatten().map(str.len).sum(default: 0) > 1500, table(
    columns: columns.map(kind => if kind == "t" { 125pt } else if kind == upper(kind) { 1fr } else { auto }),
    align: columns.map(kind => if lower(kind) == "r" { right } else { left }),
    inset: (x: 5pt, y: 3.3pt),
    stroke: (_, y) => (bottom: hairline),
    fill: (_, y) => if y == 0 and header != none { rgb("#EEF4F8") },
    ..header,
    ..part.rows.enumerate().map(((index, row)) => cells(row, index in part.bold)).flatten(),
  ))
}

#let figure-number = counter("plate")
#let shown(key) = {
  let figure = data.figures.at(key)
  let title = strong[Figure #context figure-number.display(). #figure.title. ]
  figure-number.step()
  // The head of every page already carries the result's own flags.
  plate(figure, title + figure.caption, figure.flags.filter(flag => flag not in data.flags))
}

#front(cover, paper-height - margin.top - margin.bottom)
#pagebreak(weak: true)

#figure-number.step()

#for part in data.blocks {
  if part.kind == "heading" {
    if part.new_page { pagebreak(weak: true) }
    heading(level: part.level, part.text)
  } else if part.kind == "paragraph" {
    block(sticky: part.leads, par(part.text))
  } else if part.kind == "points" {
    if part.items.len() > 0 { block(sticky: part.leads, text(size: 9.3pt, list(..part.items))) }
  } else if part.kind == "banner" {
    banner(part.text)
  } else if part.kind == "table" {
    tabulated(part)
  } else if part.kind == "figure" {
    shown(part.key)
  } else if part.kind == "picture" {
    figure-number.step()
    block(breakable: false, width: 100%, {
      align(center, fitted(part.file, text-width, 200pt, part.title))
      text(size: 9pt, fill: muted, strong[Figure #context figure-number.display(). #part.title.])
    })
  } else if part.kind == "listing" {
    set text(font: ("DejaVu Sans Mono", ..data.fonts), size: 6.6pt)
    let columns = part.columns.map(entries => entries.map(block.with(above: 8pt)).join())
    let long = part.columns.flatten().map(str.len).sum() > 4000
    block(breakable: long, grid(columns: (1fr,) * columns.len(), column-gutter: 10pt, ..columns))
  }
}
