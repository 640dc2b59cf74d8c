"""Where the shipped file and the MicroPython tools are."""

from pathlib import Path

ROOT = Path(__file__).parents[3]
RELEASED = ROOT / "tests/released/1.0.0-esp32.py"
SHIPPED = ROOT / "custom_components/ws28xx/firmware/ws28xx-esp32.py"
ENVIRONMENT = ROOT / ".venv/esp32"


def tool(name):
    path = ENVIRONMENT / "bin" / name
    assert path.exists(), f"{path} is missing: run scripts/test once to install it"
    return path
