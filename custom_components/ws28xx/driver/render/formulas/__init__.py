"""Turns a user's formulas into an effect. No text of theirs is ever run as code."""

from .drawing import formula_effect
from .reader import Term, read_formula

__all__ = ["Term", "formula_effect", "read_formula"]
