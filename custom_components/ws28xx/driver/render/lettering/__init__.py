"""Turns text into dots: the fonts, and how a text is set on a grid."""
