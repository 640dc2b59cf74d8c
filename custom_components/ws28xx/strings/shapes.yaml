# The Shape section of the dialogs for strips and segments.
local:
  errors: &shape_errors
    panels_do_not_divide: "Panels of {panel} do not fill a matrix of {matrix}."
    rows_do_not_divide: "{pixels} pixels do not divide into rows of {width}. Check the count, and the width under Shape."

config_subentries:
  strip:
    error: *shape_errors
  segment:
    error: *shape_errors
