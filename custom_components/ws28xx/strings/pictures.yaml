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
  show_image:
    name: Show image
    description: Shows a PNG, JPEG, WebP or GIF. Give one of media, path and source.
    fields:
      media:
        name: Media
        description: A local or uploaded image from the media browser.
      path:
        name: Path
        description: A file in a folder that Home Assistant allows, such as www or media.
      source:
        name: Source
        description: An image, a camera, or a media player for the cover of what it plays.
      fit:
        name: Fit
        description: What to do if the image and the matrix differ in shape.
      duration:
        name: Duration
        description: Shows it on top for this long, and changes no state.
      transition: *transition_field
      save_as: *save_as_field
  start_playlist:
    name: Start playlist
    description: Turns a light on, and plays effects and saved pictures one after another.
    fields:
      effects:
        name: Effects
        description: Effects and saved pictures. Leave it out for all built-in effects but those that run once.
      duration:
        name: Duration
        description: How long each one plays.
      shuffle:
        name: Shuffle
        description: Plays them in a new order each round.
      transition:
        name: Transition
        description: How long each takes to fade into the next.
      save_as: *save_as_field

selector:
  fit:
    options:
      contain: Show all of it
      cover: Fill and crop
      stretch: Stretch
  font:
    options:
      auto: Automatic
      small: Small, 6 rows
      normal: Normal, 8 rows

exceptions:
  bad_source: "{entity} is not an image, a camera or a media player."
  damaged_image: The image is damaged or incomplete.
  no_file: "There is no file {path} that can be read."
  no_image: "{entity} has no image now."
  not_an_image: This is not a PNG, JPEG, WebP or GIF image.
  not_local: "{value} is not a local file, an image or a camera. For an image on the web, make an image entity and give it as the source."
  one_source: Give one of media, path and source.
  path_not_allowed: "{path} is not in a folder that Home Assistant allows. Move it to www or media, or add its folder to allowlist_external_dirs."
  playlist_in_playlist: "A playlist cannot hold itself or another playlist. Leave out {name}."
  playlist_length: "List 1 to {most} effects, or leave the field out for all."
  too_many_bytes: "The image is larger than {most} MB."
  too_many_frames: "The animation has {frames} frames. At its size, this light can show {most}."
  too_many_megapixels: "The image has more than {most} megapixels."
  not_text: "{value} is not text. In YAML, put the text in quotes."
  text_on_line: Text needs a matrix, and this light is a line. Reconfigure it, and enter its width under Shape.
  too_few_rows: "The text needs {needed} rows of pixels, and this light has {rows}."
  unknown_choice: "There is no {name} {value}. Use one of {choices}."
