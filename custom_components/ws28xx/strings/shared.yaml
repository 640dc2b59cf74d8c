# Texts that every other file here can refer to. Each of those holds one topic, and may have a
# `local` block of its own. Run scripts/translations after an edit.
shared:
  value_errors: &value_errors
    bad_number: "{name} must be a number from {lowest} to {highest}, not {value}."
    not_whole: "{name} must be a whole number, not {value}."
    too_long: "The text is longer than {most} characters."
  # For a form whose errors stand beside their fields.
  field_errors: &field_errors
    <<: *value_errors
    bad_number: "Enter a number from {lowest} to {highest}."
    not_whole: Enter a whole number.
  name_errors: &name_errors
    bad_name: "A name has 1 to {most} characters."
  range_errors: &range_errors
    bad_range: "{value} is not a pixel or a range such as 10-19."
    pixel_out_of_range: "There is no pixel {pixel}. The pixels are 0 to {last}."
    grouped_digits: "{value} could be one number or two. Write 1500 for one pixel, or 1, 500 for two."
    too_many_listed: "List at most {most} pixels."
  name_taken: &name_taken "This bridge already has a light called {name}."
  no_free_output: &no_free_output "All {most} outputs of this bridge are in use."
  supply_below_dark: &supply_below_dark "The bridge's current limit of {limit} mA is below the {dark} mA that its strips draw when dark."
  color_field: &color_field
    name: Color
    description: One color. In YAML it can also be a name, hex, a temperature such as 2700K, or an RGBW list.
  transition_field: &transition_field
    name: Transition
    description: How long the fade takes.
  brightness_field: &brightness_field
    name: Brightness
    description: From 1 to 255.
