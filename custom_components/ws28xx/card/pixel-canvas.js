// Draws a shape's pixels on a canvas, and turns strokes and keys into pixel numbers.

import { Layout } from "./layout.js";

const UNLIT = "#2a2c31";
const DIMMEST = 50;
// In smaller cells a circle is a smudge, and a square is much quicker to draw.
const SMALLEST_ROUND_CELL = 6;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class PixelCanvas {
  // The pixel under the pointer or the keyboard's cursor.
  pointed;
  #canvas;
  #listener;
  #shape;
  #layout;
  #colors;
  #stroke;
  #isQueued = false;

  // The listener has `isPainting`, `onPaint`, `onPoint` and `onTap`.
  constructor(canvas, listener) {
    this.#canvas = canvas;
    this.#listener = listener;
    new ResizeObserver(() => this.#queueDraw()).observe(canvas);
    canvas.onpointerdown = (event) => this.#press(event);
    canvas.onpointermove = (event) => this.#move(event);
    canvas.onpointerup = (event) => {
      if (this.#stroke) this.#paintTo(event);
      this.#stroke = undefined;
    };
    canvas.onclick = () => listener.isPainting() || listener.onTap();
    canvas.onpointercancel = () => (this.#stroke = undefined);
    canvas.onpointerleave = canvas.onblur = () => this.#point(undefined);
    canvas.onkeydown = (event) => this.#key(event);
  }

  setShape(shape) {
    this.#shape = shape;
    this.#layout = this.#stroke = this.pointed = undefined;
  }

  show(colors) {
    this.#colors = colors;
    this.#queueDraw();
  }

  #queueDraw() {
    if (this.#isQueued) return;
    this.#isQueued = true;
    requestAnimationFrame(() => {
      this.#isQueued = false;
      if (this.#colors && this.#canvas.clientWidth) this.#draw();
    });
  }

  #layOut() {
    const canvas = this.#canvas;
    const width = Math.round(canvas.clientWidth * devicePixelRatio);
    if (this.#layout && canvas.width === width) return;
    this.#layout = new Layout(this.#shape, canvas.clientWidth);
    canvas.style.height = `${this.#layout.height}px`;
    canvas.width = width;
    canvas.height = Math.round(this.#layout.height * devicePixelRatio);
    canvas.getContext("2d").scale(devicePixelRatio, devicePixelRatio);
  }

  #draw() {
    this.#layOut();
    const layout = this.#layout;
    const context = this.#canvas.getContext("2d");
    context.clearRect(0, 0, layout.width, layout.height);
    context.strokeStyle = "#fff";
    context.lineWidth = 2;
    for (let pixel = 0; pixel < layout.size; pixel++) {
      if (!layout.hasLed(pixel)) continue;
      const color = this.#colors.subarray(3 * pixel, 3 * pixel + 3);
      const [x, y] = layout.center(pixel);
      const peak = Math.max(...color);
      const radius = layout.cell * (peak ? 0.42 : 0.22);
      // A night light is plain to see in a room, and next to black on a screen.
      const lift = (DIMMEST + peak * (1 - DIMMEST / 255)) / peak;
      context.fillStyle = peak ? `rgb(${Array.from(color, (c) => c * lift).join(" ")})` : UNLIT;
      context.beginPath();
      if (layout.cell >= SMALLEST_ROUND_CELL) context.arc(x, y, radius, 0, 2 * Math.PI);
      else context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
      context.fill();
      if (pixel === this.pointed) context.stroke();
    }
  }

  #point(pixel) {
    if (pixel === this.pointed) return;
    this.pointed = pixel;
    this.#listener.onPoint();
    this.#queueDraw();
  }

  #press(event) {
    if (event.button !== 0 || !this.#layout || !this.#listener.isPainting()) return;
    this.#canvas.setPointerCapture(event.pointerId);
    this.#stroke = { x: event.offsetX, y: event.offsetY, painted: new Set() };
    // A touch may yet turn out to be a scroll, so it paints once it lifts or moves on.
    this.#stroke.isSure = event.pointerType !== "touch";
    if (this.#stroke.isSure) this.#paintTo(event);
  }

  #move(event) {
    this.#point(this.#layout?.pixelAt(event.offsetX, event.offsetY));
    const stroke = this.#stroke;
    if (!stroke) return;
    stroke.isSure ||= Math.hypot(event.offsetX - stroke.x, event.offsetY - stroke.y) > 16;
    if (stroke.isSure) this.#paintTo(event);
  }

  // Walks the line from the last point, since a fast drag skips cells.
  #paintTo({ offsetX, offsetY }) {
    const { x, y, painted } = this.#stroke;
    const [across, down] = [offsetX - x, offsetY - y];
    const steps = Math.ceil((2 * Math.hypot(across, down)) / this.#layout.cell) || 1;
    const fresh = [];
    for (let step = 0; step <= steps; step++) {
      const pixel = this.#layout.pixelAt(x + (across * step) / steps, y + (down * step) / steps);
      if (pixel !== undefined && !painted.has(pixel)) {
        painted.add(pixel);
        fresh.push(pixel);
      }
    }
    Object.assign(this.#stroke, { x: offsetX, y: offsetY });
    if (this.#listener.isPainting()) this.#listener.onPaint(fresh);
  }

  #key(event) {
    if (event.key in ARROWS) {
      this.#point(this.#layout?.next(this.pointed, ...ARROWS[event.key]));
    } else if (!["Enter", " "].includes(event.key)) {
      return;
    } else if (!this.#listener.isPainting()) {
      this.#listener.onTap();
    } else if (this.pointed !== undefined) {
      this.#listener.onPaint([this.pointed]);
    }
    event.preventDefault();
  }
}
