// A slider that acts while it is dragged, without flooding Home Assistant.

import { element } from "./elements.js";

const PAUSE_MS = 200;
// From each end to the middle of the knob, as in the styles.
const MARGIN = 10;

export class Slider {
  #send;
  #unit;
  #reading = element("span", { className: "reading", ariaHidden: true });
  #reported;
  #unsent;
  #isSending = false;
  #isHeld = false;
  #pressedAt;

  // With a `track`, it shows that picture and a knob. Otherwise it fills up to its value.
  constructor({ label, min = 0, max = 100, step = 1, unit = "%", track, send }) {
    this.#send = send;
    this.#unit = unit;
    const input = element("input", {
      type: "range",
      min,
      max,
      step,
      ariaLabel: label,
      title: label,
    });
    input.oninput = () => this.#moved();
    input.onpointerdown = (event) => {
      this.#isHeld = true;
      this.#pressedAt = event.clientX;
    };
    input.onpointermove = (event) => this.#touch(event);
    input.onpointerup = input.onpointercancel = (event) => {
      if (event.type === "pointerup") this.#touch(event);
      this.#isHeld = false;
      this.show(this.#reported);
    };
    this.element = input;
    if (track) this.track = track;
  }

  // The slider with its name and its value.
  get field() {
    const name = element("span", {}, this.element.ariaLabel);
    return element("label", { className: "field" }, name, this.element, this.#reading);
  }

  set track(colors) {
    this.element.className = "scale";
    this.element.style.setProperty("--track", `linear-gradient(to right, ${colors})`);
  }

  // Takes the light's value, or nothing if it has none. A drag is not disturbed.
  show(value) {
    this.#reported = value;
    if (this.#isHeld || this.#isSending) return;
    this.element.value = value ?? this.element.min;
    this.#draw(value === undefined || value === null);
  }

  // Safari on a phone follows only a finger that is on the knob itself.
  #touch({ type, pointerType, clientX }) {
    const mayBeScrolling = type === "pointermove" && Math.abs(clientX - this.#pressedAt) < 10;
    if (pointerType !== "touch" || mayBeScrolling) return;
    const input = this.element;
    const { left, width } = input.getBoundingClientRect();
    const share = (clientX - left - MARGIN) / (width - 2 * MARGIN);
    input.value = Number(input.min) + share * (input.max - input.min);
    this.#pressedAt = Infinity;
    this.#moved();
  }

  #draw(isUnset) {
    const input = this.element;
    const share = (input.value - input.min) / (input.max - input.min);
    input.style.setProperty("--share", share);
    input.classList.toggle("unset", isUnset);
    input.ariaValueText = `${input.value}${this.#unit}`;
    this.#reading.textContent = isUnset ? "" : input.ariaValueText;
  }

  async #moved() {
    this.#draw(false);
    this.#unsent = this.element.valueAsNumber;
    if (this.#isSending) return;
    this.#isSending = true;
    while (this.#unsent !== undefined) {
      const value = this.#unsent;
      this.#unsent = undefined;
      await this.#send(value);
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    }
    this.#isSending = false;
    this.show(this.#reported);
  }
}
