# A bridge's options.
options:
  step:
    init:
      title: Bridge options
      data:
        max_fps: Highest frame rate
        max_current: Current limit for all strips
        blank_after: Go dark after silence
      data_description:
        max_fps: The strips or the cable may allow less. A lower rate uses less processor time.
        max_current: For a supply that the strips share. They are dimmed alike to stay below it. Empty is no limit.
        blank_after: The bridge turns the strips off when it has not heard from Home Assistant for this long, at least 3 seconds. Empty keeps them lit.
  error:
    <<: *field_errors
    supply_below_dark: *supply_below_dark
