"""Makes the English translations, in which many texts repeat, from one copy of each."""

from collections.abc import Iterable
import json
from pathlib import Path
from typing import Any

import yaml

from custom_components.ws28xx.driver.chips import CHIPS
from custom_components.ws28xx.driver.render.effects import EFFECTS
from custom_components.ws28xx.driver.render.palettes import PALETTES
from custom_components.ws28xx.driver.render.state import AUTO, NO_EFFECT, PAINTED

INTEGRATION = Path(__file__).parents[2] / "custom_components/ws28xx"
SOURCES = INTEGRATION / "strings"
TARGET = INTEGRATION / "translations/en.json"


def _names(keys: Iterable[str]) -> dict[str, str]:
    return {key: key.replace("_", " ").capitalize() for key in keys}


def _merged(one: Any, other: Any, name: str) -> Any:
    if isinstance(one, list):
        return one + other
    if not isinstance(one, dict):
        raise TypeError(f"{name} has two texts")
    return one | {k: _merged(one[k], v, f"{name}.{k}") if k in one else v for k, v in other.items()}


def read() -> dict[str, Any]:
    """Return the topics' texts as one tree."""
    shared, strings = SOURCES / "shared.yaml", dict[str, Any]()
    for path in sorted({*SOURCES.glob("*.yaml")} - {shared}):
        topic = yaml.safe_load(shared.read_text("utf-8") + path.read_text("utf-8"))
        texts = {key: value for key, value in topic.items() if key not in ("shared", "local")}
        strings = _merged(strings, texts, path.name)
    return strings


def english() -> str:
    """Return the file's text."""
    strings = read()
    del strings["english_only"]
    strings["exceptions"] = {key: {"message": text} for key, text in strings["exceptions"].items()}
    palettes = _names([AUTO, *PALETTES])
    effects = _names([NO_EFFECT, *EFFECTS, PAINTED, "text", "image", "playlist"])
    strings["entity"]["light"] = {"pixels": {"state_attributes": {"effect": {"state": effects}}}}
    strings["entity"]["select"]["palette"] = {"name": "Palette", "state": palettes}
    strings["selector"]["palette"] = {"options": palettes}
    strings["selector"]["chip"] = {"options": {key: chip.name for key, chip in CHIPS.items()}}
    return json.dumps(strings, indent=2, ensure_ascii=False, sort_keys=True) + "\n"


if __name__ == "__main__":
    TARGET.write_text(english(), "utf-8")
