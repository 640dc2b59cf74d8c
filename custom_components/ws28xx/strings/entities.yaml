# The names of effects and palettes are added by the script.
entity:
  binary_sensor:
    limiting:
      name: Limiting
  number:
    speed:
      name: Speed
    intensity:
      name: Intensity
  sensor:
    power:
      name: Estimated power
    current:
      name: Estimated current
    frame_rate:
      name: Frame rate
      unit_of_measurement: fps
    link_errors:
      name: Link errors
      unit_of_measurement: errors
