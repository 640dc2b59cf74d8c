# Text, images and playlists.
local:
  save_as_field: &save_as_field
    name: Save as
    description: Adds it to the light's effects under this name, so that a scene can restore it.

services:
  show_text:
    name: Show text
    description: Shows text on a matrix. It stands if it fits, and scrolls if not.
    fields:
      text:
        name: Text
        description: What to show. A template can put in a sensor's value or the time.
      color:
        name: Color
        description: The letters' color. The light's own if none is given.
      colors:
        name: Colors
        description: Names or hex. One for each letter, or any other number for a gradient.
      background:
        name: Background
        description: The color behind the letters. Dark if none is given.
      font:
        name: Font
        description: Either font is enlarged to suit the matrix.
      speed:
        name: Speed
        description: How fast it scrolls. 50 is normal. The light's own speed if none is given.
      duration:
        name: Duration
        description: Shows it on top for this long, and changes no state. Text that scrolls always passes once.
      transition: *transition_field
      save_as: *save_as_field

selector:
  font:
    options:
      auto: Automatic
      small: Small, 6 rows
      normal: Normal, 8 rows

exceptions:
  not_text: "{value} is not text. In YAML, put the text in quotes."
  text_on_line: Text needs a matrix, and this light is a line. Reconfigure it, and enter its width under Shape.
  too_few_rows: "The text needs {needed} rows of pixels, and this light has {rows}."
  unknown_choice: "There is no {name} {value}. Use one of {choices}."
