// Page one.

#import "parts.typ": *

#let logo = {
  let picture = read("logo", encoding: none)
  if picture.len() > 0 {
    context {
      let natural = measure(image(picture))
      let factor = calc.min(130pt / natural.width, 48pt / natural.height)
      image(picture, width: natural.width * factor, alt: "Logo")
    }
  }
}

#let small-title(title, fill: muted) = text(size: 0.9em, weight: "bold", fill: fill, title)

#let answer(card) = {
  small-title(card.title)
  block(above: 0.8em, below: 0.8em, {
    text(size: 3em, weight: "bold", fill: accent, card.value)
    h(0.5em)
    text(size: 1.3em, fill: accent, card.beside)
  })
  if card.reservation != "" {
    block(below: 0.7em, text(weight: "bold", fill: alarm, card.reservation))
  }
  card.lines.filter(line => line != "").join(linebreak())
}

#let findings(cover, compact, figure-width) = {
  let named = cover.name != ""
  let kind = "Shear-wave velocity and site class"
  grid(columns: (1fr, auto), column-gutter: 14pt, {
    if named { block(below: 0.9em, text(size: 1.1em, fill: muted, kind)) }
    let letters = cover.name.clusters().len()
    let size = if letters > 70 { 1.4em } else if letters > 28 { 1.8em } else { 2.2em }
    set par(leading: 0.4em)
    text(size: size, weight: "bold", fill: accent, if named { cover.name } else { kind })
  }, logo)
  block(above: 0.9em, below: 0.9em, line(length: 100%, stroke: 1pt + accent))
  if cover.details.len() > 0 {
    grid(
      columns: (auto, 1fr, auto, 1fr), column-gutter: 9pt, row-gutter: 0.65em,
      ..cover.details.map(((title, value)) => (text(fill: muted, title), value)).flatten(),
    )
  }
  block(above: 1.1em, below: 1.1em, grid(
    columns: (1fr, 1fr), column-gutter: 8pt, inset: 1em, fill: rgb("#EEF4F8"),
    ..cover.answers.map(answer),
  ))
  par(cover.statement + " " + cover.basis)
  let profile = data.figures.profile
  if compact { profile.rows = profile.compact }
  plate(profile, strong(profile.title + ". ") + profile.caption, (), width: figure-width)
  if cover.warnings.len() == 0 {
    par(small-title("Warnings") + h(0.8em) + "None of the program's checks raised one.")
  } else {
    block(width: 100%, stroke: (left: 2pt + alarm), inset: (left: 8pt, y: 2pt), {
      block(below: 0.7em, sticky: true, small-title("Warnings", fill: alarm))
      text(size: 0.95em, list(..cover.warnings))
    })
  }
  if cover.notes != "" {
    let notes = if cover.notes_fit { cover.notes } else { "See the next page." }
    par(small-title("Notes") + h(0.8em) + notes)
  }
}

#let signature(cover) = block(breakable: false, above: 0pt, inset: (top: 34pt), {
  set text(size: 8.5pt, fill: muted)
  grid(
    columns: (3fr, 1fr), column-gutter: 18pt, inset: (top: 4pt), stroke: (top: 0.5pt + ink),
    "Signature and seal" + if cover.engineer.len() in range(1, 70) { ": " + cover.engineer }, "Date",
  )
})

// Many warnings or long names shrink the figure, then the text, so that all stay on the page.
#let front(cover, height) = context {
  let steps = (
    (10pt, false, 100%), (9.5pt, false, 92%), (10pt, true, 100%), (9pt, true, 100%),
    (8.5pt, true, 85%), (7.5pt, true, 70%),
  )
  let trial((size, compact, width)) = text(size: size, findings(cover, compact, width))
  let fits(step) = measure(trial(step) + signature(cover), width: text-width).height < height - 12pt
  let step = steps.find(fits)
  trial(if step == none { steps.last() } else { step })
  v(1fr)
  signature(cover)
}
