"""Where 1.0.0 had `Painting`."""

from .pictures.painting import Painting

__all__ = ["Painting"]
