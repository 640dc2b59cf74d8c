# Effects of one's own. The place comes last, so that no full stop joins the formula.
exceptions:
  formula_caret: "Write a power as **, in {where}"
  formula_needed: Give a formula for level or for place.
  formula_no_sign: "A sign such as * is missing, in {where}"
  formula_too_deep: "A formula can be {most} steps deep, in {where}"
  formula_too_long: "The formula for {field} is longer than {most} characters."
  formula_unfinished: "A value or a closing bracket is missing, in {where}"
  formula_unknown_name: "There is no {name}, and the nearest name is {nearest}, in {where}"
  formula_unreadable: "A formula cannot go on like this, in {where}"
  formula_values: "The function is written as {usage}, in {where}"
