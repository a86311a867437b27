// What the report and the exported figures share. All text comes from content.json as strings.

#let data = json("content.json")
#let ink = rgb("#1B1F24")
#let muted = rgb("#59616B")
#let accent = rgb("#0B4F7C")
#let alarm = rgb("#A33A00")
#let hairline = 0.4pt + rgb("#C5CAD1")
#let text-width = 482pt

#let styled(body) = {
  set text(font: data.fonts, size: 10pt, fill: ink, lang: "en", ligatures: false, hyphenate: false)
  set par(leading: 0.55em, spacing: 0.85em)
  // A word too long for its column may break anywhere, with nothing added to the text.
  show regex("[!-~À-ӿ]{22,}"): word => word.text.clusters().map(box).join()
  // A number stays on the line of its unit.
  show regex("\(?\b\d[\d.]* (%|(m/s|ft/s|m|ft|Hz)\b)[),.;]*"): box
  body
}

#let banner(message) = block(
  width: 100%, fill: rgb("#FCEBDD"), inset: (x: 6pt, y: 4pt), above: 4pt, below: 4pt, sticky: true,
  text(size: 8.5pt, weight: "bold", fill: alarm, message),
)

#let swatch(key) = {
  let paint = rgb(key.colour)
  let dashes = (line: none, dashed: (3pt, 1.5pt), dotted: (1pt, 1.5pt))
  let mark = if key.mark in dashes {
    line(length: 13pt, stroke: (paint: paint, thickness: 1.2pt, dash: dashes.at(key.mark)))
  } else if key.mark == "area" {
    rect(width: 13pt, height: 6pt, fill: paint)
  } else if key.mark == "dot" {
    circle(radius: 1.9pt, fill: paint)
  } else if key.mark == "ring" {
    circle(radius: 1.9pt, stroke: 0.7pt + paint)
  } else {
    text(fill: paint, top-edge: "bounds", bottom-edge: "bounds", "×")
  }
  box(height: 5.5pt, align(horizon, mark))
}

#let legend(keys) = if keys.len() > 0 {
  let entry(key) = box(swatch(key) + h(3pt) + key.label)
  block(above: 4pt, below: 0pt, inset: (left: 36pt), text(size: 0.85em, {
    keys.map(entry).join(h(10pt, weak: true) + " ")
  }))
}

// The last row stays with the legend and caption; a page may end between the others.
#let plate(figure, caption, flags, width: 100%) = {
  for (index, row) in figure.rows.enumerate() {
    block(breakable: false, width: 100%, above: if index == 0 { 11pt } else { 5pt }, {
      if index == 0 { flags.map(banner).join() }
      if row.heading != "" {
        block(inset: (left: 36pt), below: 2pt, text(size: 9pt, weight: "bold", row.heading))
      }
      block(above: 0pt, below: 0pt, width: 100%, align(center, {
        image(bytes(row.svg), format: "svg", width: width, alt: figure.title)
      }))
      if index == figure.rows.len() - 1 {
        legend(figure.legend)
        if caption == none { v(3pt) } else {
          block(above: 9pt, inset: (bottom: 4pt), text(size: 0.9em, fill: muted, caption))
        }
      }
    })
  }
}

#let fitted(file, width, height, title) = {
  let picture = read(file, encoding: none)
  if picture.len() > 0 {
    context {
      let natural = measure(image(picture))
      let factor = calc.min(width / natural.width, height / natural.height)
      image(picture, width: natural.width * factor, alt: title)
    }
  }
}
