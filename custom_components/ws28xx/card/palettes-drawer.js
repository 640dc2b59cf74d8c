// The palettes that effects take their colours from.

import { element } from "./elements.js";
import { Picker } from "./picker.js";

export class PalettesDrawer {
  static icon = "mdi:palette-swatch";
  static suits = (light) => light.hasColor && light.settingId("palette") !== undefined;

  #light;
  #entityId;
  #picker;
  #hint;

  constructor(light, words) {
    this.#light = light;
    this.#entityId = light.settingId("palette");
    const choose = (option) => light.call("select.select_option", { option }, this.#entityId);
    this.#picker = new Picker(words("palettes"), "palettes", choose);
    this.#hint = element("div", { className: "note" }, words("palettes_hint"));
    this.element = element("div", {}, this.#picker.element, this.#hint);
  }

  async update() {
    const { hass, isOn, attributes } = this.#light;
    this.#hint.hidden = isOn && attributes.effect !== "off";
    const select = hass.states[this.#entityId];
    const nameOf = (key) => hass.formatEntityState(select, key);
    if (!this.#picker.show(select?.attributes.options ?? [], select?.state, nameOf)) return;
    this.#picker.setIcon("auto", "mdi:auto-fix");
    const palettes = await this.#light.swatches("palettes");
    for (const [key, colors] of Object.entries(palettes)) {
      this.#picker.setPicture(key, `linear-gradient(to right, ${colors[0]} 0, ${colors})`);
    }
  }
}
