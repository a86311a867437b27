// Page one.

#import "parts.typ": *

#let small-title(title, fill: muted) = text(size: 0.9em, weight: "bold", fill: fill, title)

#let answer(card) = {
  small-title(card.title)
  block(above: 0.8em, below: 0.8em, {
    text(size: 3em, weight: "bold", fill: accent, card.value)
    text(size: 1.9em, weight: "bold", fill: accent, baseline: 0.18em, card.at("subscript", default: ""))
    h(0.5em)
    text(size: 1.3em, fill: accent, card.beside)
  })
  if card.reservation != "" {
    block(below: 0.7em, text(weight: "bold", fill: alarm, card.reservation))
  }
  card.lines.filter(line => line != "").join(linebreak())
}

#let findings(cover, compact, figure-width) = {
  grid(columns: (1fr, auto), column-gutter: 14pt, {
    if cover.subtitle != "" { block(below: 0.9em, text(size: 1.1em, fill: muted, cover.subtitle)) }
    let letters = cover.title.clusters().len()
    let size = if letters > 70 { 1.4em } else if letters > 28 { 1.8em } else { 2.2em }
    set par(leading: 0.4em)
    text(size: size, weight: "bold", fill: accent, cover.title)
  }, fitted("logo", 130pt, 48pt, "Logo"))
  block(above: 0.9em, below: 0.9em, line(length: 100%, stroke: 1pt + accent))
  if cover.details.len() > 0 {
    grid(
      columns: (auto, 1fr, auto, 1fr), column-gutter: 9pt, row-gutter: 0.65em,
      ..cover.details.map(((title, value)) => (text(fill: muted, title), value)).flatten(),
    )
  }
  block(above: 1.3em, text(size: 1.25em, weight: "bold", fill: accent, cover.conclusion))
  block(above: 1em, below: 1.1em, grid(
    columns: (1fr, 1fr), column-gutter: 8pt, inset: 1em, fill: rgb("#EEF4F8"),
    ..cover.answers.map(answer),
  ))
  par(cover.statement + " " + cover.basis)
  let profile = data.figures.at(cover.figure)
  if compact { profile.rows = profile.compact }
  plate(profile, strong("Figure 1. " + profile.title + ". ") + profile.caption, (), width: figure-width)
  if cover.warnings.len() == 0 {
    par(small-title("Warnings") + h(0.8em) + "None of the program's checks raised one.")
  } else {
    block(width: 100%, stroke: (left: 2pt + alarm), inset: (left: 8pt, y: 2pt), {
      block(below: 0.7em, sticky: true, small-title("Warnings", fill: alarm))
      text(size: 0.95em, list(..cover.warnings.map(warning => {
        warning.text
        if warning.response != "" { linebreak() + emph("Response: " + warning.response) }
      })))
    })
  }
  for (title, paragraphs) in cover.own_texts {
    par(small-title(title) + h(0.8em) + paragraphs.first())
    paragraphs.slice(1).map(par).join()
  }
}

#let signature(cover) = block(breakable: false, above: 0pt, inset: (top: 8pt), {
  set text(size: 8.5pt, fill: muted)
  let ruled(title) = grid(
    columns: (3fr, 1fr), column-gutter: 14pt, inset: (top: 4pt), stroke: (top: 0.5pt + ink),
    title, "Date",
  )
  grid(
    columns: (1fr, 120pt), column-gutter: 18pt, align: bottom,
    stack(spacing: 36pt, ..cover.signatures.map(ruled)),
    rect(width: 100%, height: 108pt, stroke: hairline, align(top, "Seal")),
  )
})

// Many warnings or long names shrink the figure, then the text, so that all stay on the page.
#let front(cover, height) = context {
  let steps = (
    (10pt, false, 100%), (9.5pt, false, 92%), (10pt, true, 100%), (9pt, true, 92%),
    (8.5pt, true, 85%), (7.5pt, true, 70%),
  )
  let trial((size, compact, width)) = text(size: size, findings(cover, compact, width))
  let fits(step) = measure(trial(step) + signature(cover), width: text-width).height < height - 12pt
  let step = steps.find(fits)
  trial(if step == none { steps.last() } else { step })
  v(1fr)
  signature(cover)
}
