"""Forms with collapsed sections, whose values are stored flat."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Final

from homeassistant.data_entry_flow import section
import voluptuous as vol

from ..driver.shapes.settings import WIRING_DEFAULTS, clean_shape
from ..driver.streams.config import clean_stream
from .shape_form import SHAPE_FIELDS
from .stream_form import STREAM_FIELDS

# The sections that strips and segments both have.
SHARED_SECTIONS: Final = {"shape": SHAPE_FIELDS, "stream": STREAM_FIELDS}


def clean_shared(values: Mapping[str, Any]) -> dict[str, Any]:
    """Check the shared sections, and return the settings as they are stored."""
    return clean_stream(clean_shape(values))


@dataclass(frozen=True)
class Form:
    """The fields that are always in sight, and each section's fields with their selectors."""

    main: Sequence[str]
    sections: Mapping[str, Mapping[str, Any]]

    def schema(
        self,
        main: Mapping[vol.Marker, Any],
        values: Mapping[str, Any],
        opened: Sequence[str],
        without: str = "",
    ) -> vol.Schema:
        """Return the form, filled in."""
        shown = {**WIRING_DEFAULTS, **values}

        def filled(fields: Mapping[vol.Marker, Any]) -> dict[vol.Marker, Any]:
            for marker in fields:
                if (value := shown.get(str(marker))) is not None:
                    marker.description = {"suggested_value": value}
            return dict(fields)

        schema = filled(main)
        for title, fields in self.sections.items():
            if title != without:
                inner = vol.Schema(filled({vol.Optional(name): fields[name] for name in fields}))
                schema[vol.Optional(title)] = section(inner, {"collapsed": title not in opened})
        return vol.Schema(schema)

    def flatten(self, form: Mapping[str, Any], before: Mapping[str, Any]) -> dict[str, Any]:
        """Return the settings. A section that was not sent keeps what it had."""
        values = {name: form[name] for name in self.main if name in form}
        for title, fields in self.sections.items():
            source = form.get(title, before)
            values |= {name: source[name] for name in fields if str(source.get(name, "")).strip()}
        return {name: value for name, value in values.items() if value is not None}

    def places_of(self, field: str | None) -> list[str]:
        """Return where a field's error is shown. A section may be out of sight, so also on top."""
        if field is not None and field in self.main:
            return [field]
        return [
            "base",
            *(title for title, inside in self.sections.items() if field in (title, *inside)),
        ]
