# The action for effects of one's own.
services:
  save_effect:
    name: Save effect
    description: Makes an effect from formulas, and adds it to a light's effects.
    fields:
      name:
        name: Name
        description: Saving under the same name again replaces the effect.
      level:
        name: Level
        description: A pixel's brightness from 0 to 1, as a formula of its place x and y and the time t.
      place:
        name: Place
        description: A pixel's place in the palette from 0 to 1, as such a formula.
      palette:
        name: Palette
        description: The effect's own palette. Without one it has the light's color, or a rainbow if it has a place.
