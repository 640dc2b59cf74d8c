set_pixels:
  target: &lights
    entity:
      - integration: ws28xx
        domain: light
      - integration: group
        domain: light
  fields:
    pixels:
      example: 0-9, 20, 39-30
      selector:
        text:
    area:
      example: 0, 0, 8, 4
      selector:
        text:
    color: &color
      # The editor starts from a default. Without one it shows black and sends nothing.
      default: [255, 0, 0]
      example: "#ff8800"
      selector: &one_color
        color_rgb:
    colors: &colors
      example: '["red", "#ff8800", "warm white"]'
      selector:
        text:
          multiple: true
    clear:
      selector:
        boolean:
    transition: &transition
      selector:
        number:
          min: 0
          max: 6553
          step: 0.1
          mode: box
          unit_of_measurement: s
    save_as:
      example: Flag
      selector:
        text:

delete_pattern:
  target: *lights
  fields:
    name:
      required: true
      example: Flag
      selector:
        text:

start_effect:
  target: *lights
  fields:
    effect:
      required: true
      example: candle
      selector:
        state:
          attribute: effect
    speed: &percent
      default: 50
      selector:
        number:
          min: 0
          max: 100
          unit_of_measurement: "%"
    intensity: *percent
    palette: &palette
      selector:
        select:
          translation_key: palette
          mode: dropdown
          options:
            [auto, aurora, autumn, candle, christmas, festive, fire, forest, halloween, ice, lava,
             neon, ocean, pastel, rainbow, rose, sky, sunrise, sunset]
    colors: *colors
    brightness: &brightness
      default: 255
      selector:
        number:
          min: 1
          max: 255
    transition: *transition

alert:
  target: *lights
  fields:
    color: *color
    duration:
      default: 3
      selector:
        number:
          min: 0.1
          max: 3600
          step: 0.1
          mode: box
          unit_of_measurement: s
    style:
      default: flash
      selector:
        select:
          translation_key: style
          options: [flash, pulse, chase, solid]
    brightness: *brightness
    keep:
      selector:
        boolean:

end_alert:
  target: *lights

wipe_on:
  target: *lights
  fields:
    style: &wipe_style
      selector:
        select:
          translation_key: transition_style
          mode: dropdown
          options: [fade, wipe, wipe_back, from_center, from_ends, dissolve]
    steps: &steps
      example: 13
      selector:
        number:
          min: 1
          max: 1000
          mode: box
    brightness: *brightness
    transition: *transition

wipe_off:
  target: *lights
  fields:
    style: *wipe_style
    steps: *steps
    transition: *transition

save_effect:
  target: *lights
  fields:
    name:
      required: true
      example: Tide
      selector:
        text:
    level:
      example: wave(2 * x - t / 5)
      selector:
        text:
    place:
      example: noise(3 * x, t / 4)
      selector:
        text:
    palette: *palette

show_level:
  target: *lights
  fields:
    level:
      <<: *percent
      required: true
    color:
      selector: *one_color
    colors: *colors
    transition: *transition

show_text:
  target: *lights
  fields:
    text:
      required: true
      example: "{{ states('sensor.temperature') }}°C"
      selector:
        template:
    color: *color
    colors: *colors
    background:
      default: [0, 0, 0]
      selector: *one_color
    font:
      default: auto
      selector:
        select:
          translation_key: font
          options: [auto, small, normal]
    speed: *percent
    duration: &on_top
      default: 10
      selector:
        number:
          min: 0.1
          max: 3600
          step: 0.1
          mode: box
          unit_of_measurement: s
    transition: *transition
    save_as: &save_as
      example: Welcome
      selector:
        text:

show_image:
  target: *lights
  fields:
    media:
      selector:
        media:
          accept: [image/*]
          image_upload: true
    path:
      example: www/heart.gif
      selector:
        text:
    source:
      example: media_player.kitchen
      selector:
        entity:
          filter:
            domain: [image, camera, media_player]
    fit:
      default: contain
      selector:
        select:
          translation_key: fit
          options: [contain, cover, stretch]
    duration: *on_top
    transition: *transition
    save_as: *save_as

start_playlist:
  target: *lights
  fields:
    effects:
      example: '["fire", "aurora", "Flag"]'
      selector:
        state:
          attribute: effect
          multiple: true
    duration:
      default: 60
      selector:
        number:
          min: 1
          max: 86400
          mode: box
          unit_of_measurement: s
    shuffle:
      selector:
        boolean:
    transition: *transition
    save_as: *save_as
