# The Shape section of the dialogs for strips and segments, and its guided test.
local:
  form: &shape_form
    sections:
      shape:
        name: Shape
        description: For a matrix, a ring or a map. Leave this alone for a plain line of LEDs.
        data:
          width: Width
          shape_test: Find how the matrix is wired
          start_corner: First pixel
          vertical: Wired in columns
          serpentine: Serpentine
          panel_width: Panel width
          panel_height: Panel height
          ring: Ring
          map: Map
        data_description:
          width: The pixels across a matrix, such as 32. The height follows. Empty is a line.
          shape_test: Lights a few pixels after you submit, asks what you see, and sets the next three for you.
          start_corner: The corner where the wire starts, seen from the front.
          vertical: The wire runs up or down first, and not across.
          serpentine: Every second row or column runs back, as on most panels.
          panel_width: For several equal panels, chained left to right and then down. The three settings above then describe one panel.
          panel_height: Empty is the height of the whole matrix.
          ring: The pixels form a circle, clockwise from the top.
          map: The pasted text of a WLED ledmap.json, a Pixelblaze map or an xLights .xmodel file, in place of the settings above.
  question: &question
    title: Matrix test
    data:
      seen: What do you see?
    data_description:
      seen: Look from the front, with the matrix the way up that it will hang.
  steps: &shape_steps
    user: *shape_form
    reconfigure: *shape_form
    corner_test:
      <<: *question
      description: Step 1 of 3. **One pixel** is now lit. Which corner is it in? With several panels, look only at the top left one.
    direction_test:
      <<: *question
      description: Step 2 of 3. **A line** now starts from that corner. Which way does it run?
    turn_test:
      <<: *question
      description: Step 3 of 3. **Two pixels** are now lit, one of them in that corner. Where is the other?
  errors: &shape_errors
    map_bad_entry: "Entry {position} of the map, {value}, is not an LED's number or place."
    map_bad_json: "The map has a mistake in line {line}, near: {value}"
    map_bad_xml: "The map has a mistake in line {line}: {reason}. Paste the whole file."
    map_cut_short: The map ends too early. Paste the whole file, up to its last bracket.
    map_empty: The map has no LED in it.
    map_has_doctype: The map has a DOCTYPE, which xLights does not write and which is not safe to read. Remove it.
    map_is_code: This map is a JavaScript function, which cannot be run here. Paste the list of coordinates that it returns, or enter a width if it only makes a matrix.
    map_led_out_of_range: "The map uses LED {led}, so it needs {needed} pixels, and this light has {pixels}."
    map_not_custom: "Only custom models have a grid, and this is a {kind}. In xLights, export it as a custom model."
    map_of_several: "The file holds {count} custom models. Export only this light's."
    map_overfull: "The map lists {entries} cells, but gives its size as {size}."
    map_too_many_leds: "The map uses LED {led}, and a light has at most {most} pixels."
    map_unknown: This is not a WLED ledmap.json, a Pixelblaze list of coordinates or an xLights model. Paste the whole text of the file, and not its name.
    no_width: Panels also need the width of the whole matrix.
    panels_do_not_divide: "Panels of {panel} do not fill a matrix of {matrix}."
    ring_has_no_width: A ring has no width and no panels. Clear those, or turn Ring off.
    rows_do_not_divide: "{pixels} pixels do not divide into rows of {width}. Check the count, and the width under Shape."
    test_needs_width: To find how a matrix is wired, enter its width under Shape, and no map.
    test_other_shape: Then the matrix has another size than the one entered. Check the number of pixels, the width and the panels, and that the first panel is at the top left. For other wirings, paste a map.

config_subentries:
  strip:
    step:
      <<: *shape_steps
      wled_strip: *shape_form
      adalight_strip: *shape_form
      hyperserial_strip: *shape_form
    error: *shape_errors
  segment:
    step: *shape_steps
    error: *shape_errors

selector:
  start_corner:
    options: &corners
      top_left: Top left
      top_right: Top right
      bottom_left: Bottom left
      bottom_right: Bottom right
  seen:
    options:
      <<: *corners
      row: Across, to the left or right
      column: Up or down
      together: Right beside it, along the edge
      apart: At the opposite edge, one line further in
      other: Something else
