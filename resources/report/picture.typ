// One of the user's pictures, as large as fits a box: for Word, and to refuse a damaged one.

#import "parts.typ": *
#set page(width: auto, height: auto, margin: 0pt, fill: white)
#fitted("picture", data.width * 1pt, data.height * 1pt, "Picture")
