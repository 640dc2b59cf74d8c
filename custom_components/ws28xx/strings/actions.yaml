# The actions and their errors.
services:
  set_pixels:
    name: Set pixels
    description: Paints some pixels, and leaves the others as they are.
    fields:
      pixels:
        name: Pixels
        description: Ranges that count from 0, such as 0-9, 20, 39-30. Empty is all.
      color: *color_field
      colors:
        name: Colors
        description: Names or hex. One for each pixel, or any other number for a gradient across them.
      clear:
        name: Clear
        description: Darkens all other pixels. With no color, it darkens the chosen ones.
      transition: *transition_field
      save_as:
        name: Save as
        description: Adds the picture to the light's effects under this name, so that a scene can restore it.
  delete_pattern:
    name: Delete pattern
    description: Removes a saved picture from a light's effects.
    fields:
      name:
        name: Name
        description: The name that the picture was saved under.
  start_effect:
    name: Start effect
    description: Turns a light on with an effect and its settings.
    fields:
      effect:
        name: Effect
        description: An effect or a saved pattern.
      speed:
        name: Speed
        description: 50 is normal, 0 is a tenth of that and 100 is ten times as fast.
      intensity:
        name: Intensity
        description: How much is going on. 50 is normal.
      palette:
        name: Palette
        description: The colors that the effect draws with.
      colors:
        name: Colors
        description: A palette of your own, as names or hex.
      brightness: *brightness_field
      transition: *transition_field
  alert:
    name: Alert
    description: Shows a signal on top of a light for a while, and changes no state.
    fields:
      color:
        name: Color
        description: The signal's color. Red if none is given.
      duration:
        name: Duration
        description: How long the signal shows.
      style:
        name: Style
        description: How the signal moves.
      brightness: *brightness_field
  show_level:
    name: Show level
    description: Lights a share of the length, like a progress bar.
    fields:
      level:
        name: Level
        description: The share to light.
      color: *color_field
      colors:
        name: Colors
        description: A gradient from empty to full, as names or hex.
      transition: *transition_field

selector:
  style:
    options:
      flash: Flash
      pulse: Pulse
      chase: Chase
      solid: Solid

# Each becomes an entry with a `message`.
exceptions:
  <<: [*value_errors, *name_errors, *range_errors]
  bad_color: "{value} is not a color. Use a name, hex such as #ff8800, a temperature such as 2700K, or 3 to 5 numbers."
  color_needed: Give a color for the pixels.
  colors_twice: "Give {other} or colors, not both."
  name_is_effect: "{name} is the name of a built-in effect."
  number_as_color: "The color {value} arrived as a number. Write hex with # and in quotes, or a temperature with K."
  too_many_colors: "Give at most {most} colors."
  too_many_patterns: "A light holds at most {most} patterns. Delete one first."
  unknown_effect: "There is no effect or pattern {name}."
  unknown_palette: "There is no palette {name}."
  unknown_pattern: "There is no pattern {name}."
  unknown_style: "There is no style {name}. Use one of {styles}."
