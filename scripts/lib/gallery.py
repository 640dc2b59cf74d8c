"""Draws the effects and palettes, and writes the table of effects, for the manual."""

import argparse
from collections.abc import Mapping
import inspect
import math
from pathlib import Path
import re

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont
import yaml

from custom_components.ws28xx.driver.render.effects import EFFECTS, Effect, Line
from custom_components.ws28xx.driver.render.palettes import PALETTES, STEPS
from custom_components.ws28xx.driver.render.pictures.formula import Formula
from custom_components.ws28xx.driver.render.shape import Shape

DOCS = Path(__file__).parents[2] / "docs"
# Stands in for the light's own colour.
LIGHT_COLOR = (1.0, 0.72, 0.4)
BACKGROUND = "#282828"
SECONDS = 20
# Two close together to show the motion, and two more for the variety.
MOMENTS = np.array([6.5, 6.8, 7.9, 13.0])
TILE_WIDTH, TILE_HEIGHT = 150, 160
LABEL_HEIGHT, GAP = 22, 8
_TABLE = re.compile(r"^\| Effect \|.*\n(?:\|.*\n)*", re.MULTILINE)


def film(
    effect: Effect, shape: Shape, times: NDArray[np.float64], intensity: float
) -> NDArray[np.float32]:
    """Return screen colours, 0 to 1, indexed by time, pixel and channel."""
    table = PALETTES[effect.palette].table() if effect.palette else None
    frames = np.empty((len(times), shape.size, 3), np.float32)
    for frame, time in zip(frames, times, strict=True):
        place, level = effect.draw(shape, float(time), intensity)
        rows = (np.asarray(place) * STEPS).astype(np.intp) % (2 * STEPS)
        frame[:] = LIGHT_COLOR if table is None else table[rows]
        frame *= np.asarray(level)[..., None]
    return frames


def _tile(colors: NDArray[np.float32], height: int) -> Image.Image:
    image = Image.fromarray((colors * 255).round().astype(np.uint8))
    return image.resize((TILE_WIDTH, height), Image.Resampling.BOX)


def _sheet(tiles: dict[str, Image.Image], columns: int = 6) -> Image.Image:
    across = max(tile.width for tile in tiles.values()) + GAP
    down = max(tile.height for tile in tiles.values()) + LABEL_HEIGHT + GAP
    size = (GAP + columns * across, math.ceil(len(tiles) / columns) * down)
    sheet = Image.new("RGB", size, BACKGROUND)
    pen, font = ImageDraw.Draw(sheet), ImageFont.load_default(14)
    for number, (label, tile) in enumerate(tiles.items()):
        left, top = GAP + number % columns * across, number // columns * down
        pen.text((left, top + 3), label, "white", font)
        sheet.paste(tile, (left, top + LABEL_HEIGHT))
    return sheet


def effects_picture(effects: Mapping[str, Effect], size: int, intensity: float) -> Image.Image:
    """Draw every effect, with position across and time down."""
    tiles = {}
    for key, effect in sorted(effects.items()):
        seconds = effect.duration if math.isfinite(effect.duration) else SECONDS
        times = np.linspace(0, seconds, TILE_HEIGHT)
        tiles[key] = _tile(film(effect, Line(size), times, intensity), TILE_HEIGHT)
    return _sheet(tiles)


def ring(size: int) -> Shape:
    """Return pixels on a circle, clockwise from the top."""
    turns = np.arange(size) * math.tau / size
    across = max(round(size / math.pi), 1) + 1
    places = np.stack([np.sin(turns), -np.cos(turns)], 1) * (0.5 - 0.5 / across) + 0.5
    return Shape(across, across, places)


def tree(size: int) -> Shape:
    """Return pixels strewn unevenly over a triangle, as a map of a Christmas tree has them."""
    y = np.sqrt((np.arange(size) + 0.5) / size)
    x = 0.5 + y * (np.arange(size) * 0.618 % 1 - 0.5)
    side = math.sqrt(2 * size)
    return Shape(math.ceil(side * 0.87), math.ceil(side * 1.15), np.stack([x, y], 1))


def _photo(shape: Shape, colors: NDArray[np.float32], zoom: int) -> Image.Image:
    """Draw one frame, with `zoom` dots to a pixel."""
    dots = (colors * 255).round().astype(np.uint8)
    size = (shape.width * zoom, shape.height * zoom)
    if shape.is_grid:
        image = Image.fromarray(dots.reshape(shape.height, shape.width, 3))
        return image.resize(size, Image.Resampling.NEAREST)
    image = Image.new("RGB", size)
    pen = ImageDraw.Draw(image)
    for x, y, color in zip(shape.x.tolist(), shape.y.tolist(), dots.tolist(), strict=True):
        pen.circle((x * size[0], y * size[1]), zoom / 2, tuple(color))
    return image


def moments_picture(
    effects: Mapping[str, Effect], shape: Shape, intensity: float, columns: int = 3
) -> Image.Image:
    """Draw some moments of each effect on a shape, side by side or, if it is wide, downward."""
    zoom = max(round(math.sqrt(6400 / (shape.width * shape.height))), 1)
    wide, high = shape.width * zoom + 2, shape.height * zoom + 2
    right, down = (0, high) if shape.width > 2 * shape.height else (wide, 0)
    tiles = {}
    for key, effect in sorted(effects.items()):
        times = (
            MOMENTS if math.isinf(effect.duration) else np.linspace(0.2, 0.8, 4) * effect.duration
        )
        tile = tiles[key] = Image.new("RGB", (wide + 3 * right, high + 3 * down), BACKGROUND)
        for number, colors in enumerate(film(effect, shape, times, intensity)):
            tile.paste(_photo(shape, colors, zoom), (number * right, number * down))
    return _sheet(tiles, columns if right else 2 * columns)


def _shape(text: str) -> Shape:
    if found := re.fullmatch(r"([1-9]\d{0,2})x([1-9]\d{0,2})", text):
        return Shape(int(found[1]), int(found[2]))
    if text in ("ring", "tree"):
        return ring(36) if text == "ring" else tree(200)
    raise argparse.ArgumentTypeError("give a size such as 32x8, ring or tree")


def formula_examples() -> list[dict[str, str]]:
    """Return the fields of each `save_effect` in the manual."""
    blocks = re.findall(r"```yaml\n(.*?)```", (DOCS / "formulas.md").read_text("utf-8"), re.S)
    return [block.get("data", block) for block in map(yaml.safe_load, blocks)]


def formulas_picture() -> Image.Image:
    """Draw the manual's formulas on a strip, and below that on a matrix."""
    effects = {fields.pop("name"): Formula.read(**fields).effect for fields in formula_examples()}
    strip = effects_picture(effects, TILE_WIDTH, 0.5)
    matrix = moments_picture(effects, Shape(16, 16), 0.5)
    size = (max(strip.width, matrix.width), strip.height + matrix.height)
    both = Image.new("RGB", size, BACKGROUND)
    both.paste(strip)
    both.paste(matrix, (0, strip.height))
    return both


def palettes_picture() -> Image.Image:
    """Draw every palette from end to end."""
    return _sheet({key: _tile(PALETTES[key].table()[None, :STEPS], 28) for key in sorted(PALETTES)})


def with_table(page: str) -> str:
    """Return the page with its table of effects made anew from the code."""
    rows = ["| Effect | Looks like | Intensity | Own palette |", "|---|---|---|---|"]
    for key, effect in sorted(EFFECTS.items()):
        summary = (inspect.getdoc(effect.draw) or "").partition("\n")[0]
        looks, found, intensity = summary.removesuffix(".").partition(". Intensity ")
        if not found:
            raise ValueError(f'The docstring of {key} must read "What it looks like. Intensity …"')
        palette = f"`{effect.palette}`" if effect.palette else "The light's colour"
        rows.append(f"| `{key}` | {looks} | {intensity.capitalize()} | {palette} |")
    page, tables = _TABLE.subn(lambda _match: "\n".join(rows) + "\n", page)
    if tables != 1:
        raise ValueError('The page must have one table that starts with "| Effect |"')
    return page


def main() -> None:
    """Update the manual, or draw a preview."""
    parser = argparse.ArgumentParser(prog="scripts/gallery", description=__doc__)
    parser.add_argument(
        "--preview", type=Path, metavar="PNG", help="draw here and leave docs/ alone"
    )
    parser.add_argument("--pixels", type=int, default=TILE_WIDTH, help="the length of the strip")
    parser.add_argument("--shape", type=_shape, help="for a preview: such as 32x8, ring or tree")
    parser.add_argument("--intensity", type=int, default=50, help="0 to 100")
    options = parser.parse_args()
    if options.pixels < 1 or not 0 <= options.intensity <= 100:
        parser.error("--pixels must be 1 or more, and --intensity 0 to 100")
    picture = effects_picture(EFFECTS, options.pixels, options.intensity / 100)
    if options.preview:
        if options.shape:
            picture = moments_picture(EFFECTS, options.shape, options.intensity / 100)
        picture.save(options.preview)
        return
    (DOCS / "images").mkdir(exist_ok=True)
    picture.save(DOCS / "images/effects.png", optimize=True)
    matrix = moments_picture(EFFECTS, Shape(16, 16), options.intensity / 100)
    matrix.save(DOCS / "images/effects-matrix.png", optimize=True)
    formulas_picture().save(DOCS / "images/formulas.png", optimize=True)
    palettes_picture().save(DOCS / "images/palettes.png", optimize=True)
    page = DOCS / "effects.md"
    page.write_text(with_table(page.read_text("utf-8")), "utf-8")


if __name__ == "__main__":
    main()
