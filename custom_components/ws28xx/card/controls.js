// The row of controls under the pixels, and the one drawer that is open.

import { ColorDrawer } from "./color-drawer.js";
import { EffectsDrawer } from "./effects-drawer.js";
import { element, iconButton } from "./elements.js";
import { PaintDrawer } from "./paint-drawer.js";
import { PalettesDrawer } from "./palettes-drawer.js";
import { Slider } from "./slider.js";

export const DRAWERS = {
  color: ColorDrawer,
  effects: EffectsDrawer,
  palettes: PalettesDrawer,
  paint: PaintDrawer,
};
export const CONTROLS = ["brightness", ...Object.keys(DRAWERS)];

export class Controls {
  #light;
  #words;
  #brightness;
  #buttons = new Map();
  #holder = element("div", { className: "drawer" });
  #open;
  #drawer;

  constructor(light, words, { hide = [], open }) {
    this.#light = light;
    this.#words = words;
    const row = element("div", { className: "row" });
    if (!hide.includes("brightness")) {
      const send = (percent) => light.turnOn({ brightness_pct: percent });
      this.#brightness = new Slider({ label: words("brightness"), min: 1, send });
      row.append(this.#brightness.element);
    }
    for (const [key, Drawer] of Object.entries(DRAWERS)) {
      if (hide.includes(key) || !Drawer.suits(light)) continue;
      const toggle = () => this.#show(this.#open === key ? undefined : key);
      this.#buttons.set(key, iconButton(words(key), Drawer.icon, toggle));
    }
    if (this.#buttons.size) {
      row.append(element("div", { className: "tabs" }, ...this.#buttons.values()));
    }
    this.element = element("div", {}, row, this.#holder);
    this.#show(open);
  }

  get isPainting() {
    return this.#open === "paint";
  }

  // A touch on the pixels only brings out the brushes, so that none is painted by accident.
  offerPaint() {
    if (this.#buttons.has("paint")) this.#show("paint");
  }

  paint(pixels) {
    this.#drawer.paint(pixels);
  }

  update() {
    const { isOn, attributes } = this.#light;
    this.#brightness?.show(isOn ? attributes.brightness / 2.55 : undefined);
    this.#drawer?.update();
  }

  #show(key) {
    this.#open = this.#buttons.has(key) ? key : undefined;
    this.#drawer = this.#open && new DRAWERS[key](this.#light, this.#words);
    this.#holder.replaceChildren(...(this.#drawer ? [this.#drawer.element] : []));
    for (const [other, button] of this.#buttons) button.ariaExpanded = other === key;
    this.#holder.dispatchEvent(new Event("drawer", { bubbles: true }));
    this.update();
  }
}
