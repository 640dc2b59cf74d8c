// Brushes for painting pixels, and saving what was painted.

import { COLD, DARK, HALF, HUES, WARM, WHITE } from "./colors.js";
import { dot, element, iconButton } from "./elements.js";

function brushesFor(light) {
  if (light.hasColor) return [...HUES, WHITE, DARK];
  return light.supports("color_temp") ? [WARM, COLD, DARK] : [WHITE, HALF, DARK];
}

export class PaintDrawer {
  static icon = "mdi:brush";
  static suits = () => true;

  #light;
  #brushes = element("div", { className: "dots" });
  #note = element("div", { className: "note", role: "status" });
  #color;
  #unsent = new Set();
  #isSending = false;

  constructor(light, words) {
    this.#light = light;
    for (const { key, value, look } of brushesFor(light)) {
      const brush = dot(words(key), look ?? value, () => this.#choose(brush, value));
      this.#brushes.append(brush);
    }
    if (light.hasColor) {
      const label = words("other_color");
      const input = element("input", { type: "color", ariaLabel: label });
      const brush = element("label", { className: "dot other", title: label }, input);
      input.oninput = input.onclick = () => this.#choose(brush, input.value);
      this.#brushes.append(brush);
    }
    this.#brushes.firstChild.click();
    this.element = element("div", {}, this.#brushes, this.#tools(words), this.#note);
  }

  update() {}

  // One call at a time, so that a fast drag cannot flood Home Assistant.
  async paint(pixels) {
    for (const pixel of pixels) this.#unsent.add(pixel);
    while (this.#unsent.size && !this.#isSending) {
      const data = { pixels: [...this.#unsent].join(","), color: this.#color };
      this.#unsent.clear();
      this.#isSending = true;
      await this.#setPixels(data);
      this.#isSending = false;
    }
  }

  #setPixels(data) {
    this.#note.textContent = "";
    return this.#light.call("ws28xx.set_pixels", { ...data, transition: 0 });
  }

  #choose(chosen, color) {
    this.#color = color;
    for (const brush of this.#brushes.children) brush.ariaPressed = brush === chosen;
  }

  #tools(words) {
    const label = words("save_as");
    const name = element("input", { placeholder: label, ariaLabel: label, required: true });
    const tools = [
      iconButton(
        words("fill"),
        "mdi:format-color-fill",
        () => this.#setPixels({ color: this.#color }),
      ),
      iconButton(words("clear"), "mdi:eraser", () => this.#setPixels({ clear: true })),
    ];
    for (const tool of tools) tool.type = "button";
    const onsubmit = async (event) => {
      event.preventDefault();
      if (!(await this.#setPixels({ save_as: name.value }))) return;
      name.value = "";
      this.#note.textContent = words("saved");
    };
    const save = element("button", { className: "text" }, words("save"));
    return element("form", { className: "row", onsubmit }, ...tools, name, save);
  }
}
