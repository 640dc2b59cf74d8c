# The card's own words. It takes the rest from the entities and from the frontend.
common:
  card_choose_light: Choose a WS28xx light
  card_stream: Stream
  card_pixel_count: "{count} pixels"
  card_pixel: "Pixel {number}"
  card_cell: "Pixel {number} at {x}, {y}"
  card_canvas: Pixels. The arrow keys move and Enter paints.
  card_power: Power
  card_brightness: Brightness
  card_color: Color
  card_effects: Effects
  card_palettes: Palettes
  card_palettes_hint: A palette colors an effect, so choose one of those too.
  card_paint: Paint
  card_hue: Hue
  card_saturation: Saturation
  card_temperature: Temperature
  card_cold_white: Cold white
  card_warm_white: Warm white
  card_no_effect: No effect
  card_red: Red
  card_orange: Orange
  card_yellow: Yellow
  card_green: Green
  card_blue: Blue
  card_purple: Purple
  card_white: White
  card_half: Half bright
  card_dark: Dark
  card_other_color: Another color
  card_fill: Fill
  card_clear: Clear
  card_save: Save
  card_save_as: Name of the picture
  card_saved: Saved among the effects.
  card_setting_entity: Light
  card_setting_name: Name
  card_setting_hide: Controls to hide
  card_setting_open: Open at first
