# The dialogs for strips and segments.
local:
  strip_form: &strip_form
    title: LED strip
    data:
      name: Name
      chip: Chip
      leds: Number of LEDs
      pin: Data pin
    data_description:
      name: The name of the light, such as Kitchen.
      chip: It is printed on the reel or given in the shop's listing.
      leds: All the LEDs that you can count, or the zones of a COB strip. If you do not know, leave it empty and open Guided tests below.
      pin: "The bridge's GPIO that the data wire is on. On a Raspberry Pi Pico, leave out 23, 24, 25 and 29: the board uses them itself."
    sections:
      tests:
        name: Guided tests
        description: These light the strip dimly after you submit, and ask what you see.
        data:
          color_test: Find the color order
          length_test: Find the number of LEDs
        data_description:
          color_test: For a new strip, or one that shows the wrong colors.
          length_test: You count a few lit dots, three times.
      wiring:
        name: Wiring
        data:
          led_type: LED type
          leds_per_pixel: LEDs per pixel
          color_order: Color order
          reverse: Reverse
          skip_pixels: Skipped pixels
          data_input: Data input
          invert: Inverted drive
        data_description:
          led_type: What the chips drive. White COB strips with a WS2811 are one of the white types.
          leds_per_pixel: LEDs that light as one. As a rule 1 at 5 V, 3 at 12 V and 6 at 24 V, and 1 on a COB strip.
          color_order: Such as GRB or WRGB, or WC_ for warm white, cold white and an unused output. Empty uses the chip's own. WS2818 and WS2814 strips vary, so use the guided test on them.
          reverse: Count pixels from the far end.
          skip_pixels: Extra pixels at the start that stay dark, such as one used as a level shifter.
          data_input: Choose BIN only if the data wire goes to the first chip's backup input.
          invert: For drivers whose LEDs are fully lit when the light is off.
      color:
        name: Color
        data:
          gamma: Gamma
          white_kelvin: White LED
          cold_white_kelvin: Cold white LED
          balance_red: Red balance
          balance_green: Green balance
          balance_blue: Blue balance
          diffused: Behind a diffuser
        data_description:
          gamma: 2.2 looks even to the eye. 1 sends values unchanged.
          white_kelvin: The white LED's temperature, or the warm one's where there are two. Empty is 4000 K, or 2700 K with two.
          cold_white_kelvin: Only for strips with two whites. Empty is 6500 K.
          balance_red: Lower it if white looks pink.
          balance_green: Lower it if white looks green.
          balance_blue: Lower it if white looks blue.
          diffused: For a strip behind a diffuser. Neighboring pixels share the dimmest steps, so that a night light has its true color.
      power:
        name: Power
        data:
          max_current: Current limit
          channel_current: Current per channel
          voltage: Voltage
        data_description:
          max_current: The strip is dimmed so that its estimated draw stays below this. Empty is no limit.
          channel_current: What one color of one pixel draws at full. Empty uses the datasheet's figure.
          voltage: For the power estimate. Empty is 5 V, or 12 V for the WS2815.
      behavior:
        name: Behavior
        data:
          default_transition: Default transition
          on_start: When Home Assistant starts
        data_description:
          default_transition: The fade for commands that give none.
          on_start: Whether the light comes back as it was, off or on.
      timing:
        name: Custom timing
        description: Used only when the chip is Custom.
        data:
          t0h: T0H
          t1h: T1H
          period: Bit period
          reset: Reset
        data_description:
          t0h: How long a 0 bit is high. Empty is 300 ns.
          t1h: How long a 1 bit is high. Empty is 625 ns.
          period: The length of one bit. Empty is 1250 ns.
          reset: The pause that ends a frame. Empty is 400 µs.
  strip_summary: &strip_summary |-
    Saved: {pixels} pixels in the order {order}.

    Expect about **{fps} frames a second** with an effect, and a peak of **{amps} A** ({watts} W at {volts} V). A current limit, under Power, keeps this within what the supply gives.
  segment_form: &segment_form
    title: Segment
    description: A segment is a light of its own. While it is on it covers its pixels, and while it is off the strip shows.
    data:
      name: Name
      strips: Strips
      pixels: Pixels
      mirror: Mirror
    data_description:
      name: The name of the light, such as Shelf.
      strips: One or more, joined end to end in the order that you choose them.
      pixels: Ranges that count from 0, such as 0-9, 20, 39-30. A descending range runs backwards. Empty is all.
      mirror: Effects run from both ends to the middle.
  test_errors: &test_errors
    test_dark: The strip stayed dark. Check the data pin, the supply and the common ground, and that the data wire is at the end where the arrows start. Turn off the tests to save anyway.
    test_offline: The tests need the bridge, which is not connected. Turn them off to save anyway.
    test_overtaken: The test stopped, because a strip on this bridge was added, changed or deleted meanwhile. Submit to start it again.
    test_unloaded: The test stopped, because the bridge was disabled or reloaded. When it is back, submit to start the test again.
  gone: &gone
    bridge_deleted: This dialog stopped, because its bridge was deleted.
    light_deleted: This dialog stopped, because the light that it edits was deleted.
  segment_summary: &segment_summary "Saved: {pixels} pixels."

config_subentries:
  strip:
    entry_type: Strip
    initiate_flow:
      user: Add strip
      reconfigure: Edit strip
    step:
      user:
        <<: *strip_form
        description: "Found the **{model}** bridge, firmware {firmware}. Only these four fields are needed."
      reconfigure: *strip_form
      wled_strip: *strip_form
      adalight_strip: *strip_form
      hyperserial_strip: *strip_form
      color_test:
        title: Color test
        description: "Step {step} of {steps}. The whole strip should now glow in one color."
        data:
          seen: What do you see?
        data_description:
          seen: Each step lights another channel.
      output_test:
        title: Color test
        description: "Step {step} of {steps}. The whole strip should now glow in one color, or stay dark if this output is not used."
        data:
          seen: What do you see?
        data_description:
          seen: Each step lights another output.
      zone_test:
        title: Zone test
        description: "Step {step} of {steps}. Of the {steps} zones on each chip, one is now lit. A zone is a stretch that lights as one."
        data:
          seen: Which is the first zone that is lit?
        data_description:
          seen: Count from the end where the data wire is.
      length_test:
        title: Length test
        description: "Step {step} of {steps}. Some pixels are now lit as dots, **{gap} apart**. Where LEDs light in groups, a group is one dot.\n\nWith this bridge and current limit, the test reaches {most} pixels."
        data:
          dots: How many dots are lit?
        data_description:
          dots: Enter 0 if the strip is dark.
    error:
      <<: [*value_errors, *name_errors, *test_errors]
      bad_order: "{value} is not a color order for this chip. Use each letter of {example} once."
      bad_pin: "{value} is not a GPIO number such as 2 or GP2."
      bad_timing: T1H must be at least 100 ns longer than T0H, and the bit period 100 ns longer than T1H.
      leds_do_not_divide: "{leds} LEDs do not divide into pixels of {group}. Check the count, and the LEDs per pixel under Wiring."
      limit_below_dark: "The current limit of {limit} mA is below the {dark} mA that the chips draw when dark."
      name_taken: *name_taken
      color_only: "The {chip} has its own color LEDs. Choose the LED type Color under Wiring, or another chip."
      grouped_digits: "Write {value} without a separator, such as 1500."
      no_chip: Choose the chip. It is printed on the reel or given in the shop's listing.
      no_leds: Enter the number of LEDs, or let a test under Guided tests find it.
      no_backup_input: "The {chip} has no backup input. Choose DIN under Wiring."
      no_free_output: *no_free_output
      pin_has_relay: "GPIO {pin} works the supply's relay. That is set in the bridge's options."
      pin_not_offered: "The bridge does not offer GPIO {pin}. It has {pins}."
      pin_taken: "{name} already uses GPIO {pin}."
      segment_needs_pixels: "The segment {name} uses pixels that this would remove. Edit the segment first."
      segment_needs_length: "The shape of the segment {name} does not fit this length. Clear that shape first."
      supply_below_dark: *supply_below_dark
      test_mixed: A mix of colors means that the chip has another number of channels than the one chosen, such as RGBW and not RGB. Choose another chip or LED type, or turn off the tests to save anyway.
      three_outputs_only: "Stock firmware cannot reach every output of a {chip}. With this LED type, it needs a chip with three."
      timing_needs_custom: These times are used only with the chip Custom. Choose it, or clear them.
      too_many_pixels: "The bridge has room for {most} pixels on this strip."
      unknown_chip: "There is no chip {value}."
      unknown_led_type: "There is no LED type {value}."
      whites_swapped: "The cold white LED must be above the warm one's {warm} K."
    abort:
      <<: *gone
      bridge_unknown: Connect the bridge first, so that it can say which pins it has.
      no_free_output: *no_free_output
      reconfigure_successful: *strip_summary
      segments_shifted: |-
        Saved: {pixels} pixels in the order {order}, with a peak of **{amps} A**.

        Check the ranges of **{segments}**. They count on from this strip into the next, so they now fall on other pixels.
    create_entry:
      default: *strip_summary
  segment:
    entry_type: Segment
    initiate_flow:
      user: Add segment
      reconfigure: Edit segment
    step:
      user: *segment_form
      reconfigure: *segment_form
    error:
      <<: [*value_errors, *name_errors, *range_errors, *test_errors]
      name_taken: *name_taken
      no_strip_chosen: Choose at least one strip.
      strip_missing: One of the chosen strips is not on this bridge.
    abort:
      <<: *gone
      no_strips: Add a strip first.
      reconfigure_successful: *segment_summary
    create_entry:
      default: *segment_summary

selector:
  data_input:
    options:
      din: DIN (usual)
      bin: BIN (backup)
  led_type:
    options:
      color: Color (usual)
      white: One white, with a zone on each output
      tunable_white: Warm and cold white
      rgbcct: Color and two whites, on two chips
  on_start:
    options:
      restore: As it was
      "off": "Off"
      "on": "On"
  seen:
    options:
      red: Red
      green: Green
      blue: Blue
      cold_white: Cold white
      white: White, or warm white
      unused: Nothing is lit
      first: The first
      second: The second
      third: The third
      fourth: The fourth
      fifth: The fifth
      mixed: Several colors, or none of these
      dark: Nothing is lit

# These appear only in a repair notice.
english_only: [strip_deleted, strip_unusable]

issues:
  broken_light:
    title: "{plain_name} cannot be shown"
    description: |-
      {reason}.

      Edit or delete **{name}** on the page of {bridge}. Its state and its patterns are kept until then.
  unread_state:
    title: "Some stored state of {plain_bridge} could not be read"
    fix_flow:
      step:
        confirm:
          title: Some stored state could not be read
          description: |-
            This was damaged, or comes from a newer release: {parts}.

            The lights work, with defaults in its place. The file as it was is kept as {copy}.
