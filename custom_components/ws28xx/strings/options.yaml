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
      sections:
        supply:
          name: Switched supply
          description: Dark pixels still draw about 1 mA each. With a switch or a relay, the strips' supply is on only while there is something to show.
          data:
            power_switch: Switch
            power_pin: Relay pin
            power_active_low: The relay closes on a low pin
            power_on_delay: Wait after switching on
            power_off_delay: Wait before switching off
          data_description:
            power_switch: "Warning: it must feed only strips. If it also feeds the bridge or Home Assistant, the lights cannot be turned on again. Several bridges can share it."
            power_pin: In place of a switch, a pin of the bridge that drives a relay module. The relay must not feed the bridge itself.
            power_active_low: Many relay modules do.
            power_on_delay: The time that the supply needs before the light starts. Empty is 1 second.
            power_off_delay: Counted from when the last pixel went dark. Empty is 30 seconds.
  error:
    <<: *field_errors
    bad_pin: "{value} is not a GPIO number such as 2 or GP2."
    no_relay_pin: "GPIO {pin} cannot work a relay. A strip uses it, or the bridge's firmware does not offer it for that."
    no_supply_switch: "{entity} does not exist, or is one of this integration's own switches. Choose the supply's plug or relay."
    two_supplies: Choose a switch or a relay pin, not both.
    supply_below_dark: *supply_below_dark
