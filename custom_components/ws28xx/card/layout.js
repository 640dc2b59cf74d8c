// Where a shape's pixels lie on the screen. A line is folded into rows.

const SMALLEST_LINE_CELL = 8;
const LARGEST_CELL = 36;
const PREFERRED_LINE_HEIGHT = 110;
const GREATEST_HEIGHT = 320;
const LARGEST_FREE_CELL = 18;

export class Layout {
  #shape;
  #left;

  // `shape` has a width and a height, and may have `places` (x and y in turn, 0 to 1) and `leds`
  // (0 for a gap). `width` is the room on the screen.
  constructor(shape, width) {
    this.#shape = shape;
    this.width = width;
    this.size = shape.places ? shape.places.length / 2 : shape.width * shape.height;
    if (!shape.places && shape.height === 1) {
      const fitting = Math.sqrt((width * PREFERRED_LINE_HEIGHT) / this.size);
      const cell = Math.min(Math.max(fitting, SMALLEST_LINE_CELL), LARGEST_CELL);
      // Rows of whole tens make a pixel's number easy to find.
      const room = 10 * Math.ceil(width / cell / 10);
      this.columns = Math.min(room, this.size);
      this.rows = Math.ceil(this.size / this.columns);
      this.cell = width / room;
    } else {
      const largest = shape.places ? LARGEST_FREE_CELL : LARGEST_CELL;
      [this.columns, this.rows] = [shape.width, shape.height];
      this.cell = Math.min(width / shape.width, GREATEST_HEIGHT / shape.height, largest);
    }
    this.height = this.rows * this.cell;
    this.#left = (width - this.columns * this.cell) / 2;
  }

  hasLed(pixel) {
    return pixel >= 0 && pixel < this.size && this.#shape.leds?.[pixel] !== 0;
  }

  center(pixel) {
    const { places } = this.#shape;
    const [x, y] = places
      ? [places[2 * pixel] * this.columns, places[2 * pixel + 1] * this.rows]
      : [(pixel % this.columns) + 0.5, Math.floor(pixel / this.columns) + 0.5];
    return [this.#left + x * this.cell, y * this.cell];
  }

  pixelAt(x, y) {
    if (this.#shape.places) {
      // A finger needs some room around the small dots of a dense map.
      const reach = Math.max(0.75 * this.cell, 8);
      return this.#nearest(x, y, (across, down) => Math.hypot(across, down), reach);
    }
    const column = Math.floor((x - this.#left) / this.cell);
    const pixel = Math.floor(y / this.cell) * this.columns + column;
    return column >= 0 && column < this.columns && this.hasLed(pixel) ? pixel : undefined;
  }

  // The pixel that an arrow key leads to. Left and right go by number, so that all are reached.
  next(pixel, across, down) {
    if (pixel !== undefined && down) {
      const cost = (x, y) => (y * down > this.cell / 4 ? Math.hypot(3 * x, y) : Infinity);
      return this.#nearest(...this.center(pixel), cost, Infinity) ?? pixel;
    }
    const step = pixel === undefined ? 1 : across;
    for (let other = (pixel ?? -1) + step; other >= 0 && other < this.size; other += step) {
      if (this.hasLed(other)) return other;
    }
    return pixel;
  }

  #nearest(x, y, cost, most) {
    let nearest;
    for (let pixel = 0; pixel < this.size; pixel++) {
      if (!this.hasLed(pixel)) continue;
      const [ownX, ownY] = this.center(pixel);
      const own = cost(ownX - x, ownY - y);
      if (own < most) [nearest, most] = [pixel, own];
    }
    return nearest;
  }
}
