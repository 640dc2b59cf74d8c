# The actions and their errors.
local:
  transition_styles: &transition_styles
    fade: Fade
    wipe: Wipe
    wipe_back: Wipe back
    from_center: From the center
    from_ends: From the ends
    dissolve: Dissolve
  wipe_fields: &wipe_fields
    style:
      name: Style
      description: How it runs along the light. Wipe starts at pixel 0.
    steps:
      name: Steps
      description: The number of equal stairs, which then change whole, one after another.
    transition:
      name: Transition
      description: How long it takes from end to end.

services:
  set_pixels:
    name: Set pixels
    description: Paints some pixels, and leaves the others as they are.
    fields:
      pixels:
        name: Pixels
        description: Ranges that count from 0, such as 0-9, 20, 39-30. Leave it out for all.
      area:
        name: Area
        description: "On a matrix, in place of pixels: x, y, width and height, from 0 at the top left."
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
      keep:
        name: Keep
        description: Automations that set the light do not end the signal. A person's own command does.
  end_alert:
    name: End alert
    description: Takes away the alerts, texts and images that lie on top of a light.
  wipe_on:
    name: Wipe on
    description: Turns a light on so that it runs along the strip.
    fields:
      <<: *wipe_fields
      brightness: *brightness_field
  wipe_off:
    name: Wipe off
    description: Turns a light off so that the dark runs along the strip.
    fields: *wipe_fields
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

entity:
  select:
    transition_style:
      name: Transition style
      state: *transition_styles

selector:
  transition_style:
    options: *transition_styles
  style:
    options:
      flash: Flash
      pulse: Pulse
      chase: Chase
      solid: Solid

# Each becomes an entry with a `message`.
exceptions:
  <<: [*value_errors, *name_errors, *range_errors]
  alpha_or_white: "The fourth part of {value} could be alpha or white. Leave it out, or give white as the last of four numbers."
  ambiguous_name: "{name} could be {names}. Give the exact name."
  bad_area: "{value} is not an area. Give x, y, width and height, such as 0, 0, 8, 4."
  bad_time: "Give {name} in seconds, or as hours:minutes:seconds."
  color_missing: "Color {number} in the list is empty."
  pixels_twice: Give pixels or area, not both.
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
