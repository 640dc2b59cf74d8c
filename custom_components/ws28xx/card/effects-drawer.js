// The effects and saved pictures, with speed and intensity.

import { element } from "./elements.js";
import { Picker } from "./picker.js";
import { Slider } from "./slider.js";

export class EffectsDrawer {
  static icon = "mdi:creation";
  static suits = () => true;

  #light;
  #words;
  #picker;
  #sliders = new Map();

  constructor(light, words) {
    this.#light = light;
    this.#words = words;
    this.#picker = new Picker(words("effects"), "effects", (effect) => light.turnOn({ effect }));
    this.element = element("div", {}, this.#picker.element);
    for (const key of ["speed", "intensity"]) {
      const entityId = light.settingId(key);
      if (!entityId) continue;
      const label = light.hass.localize(`component.ws28xx.entity.number.${key}.name`);
      const send = (value) => light.call("number.set_value", { value }, entityId);
      const slider = new Slider({ label, send });
      this.#sliders.set(entityId, slider);
      this.element.append(slider.field);
    }
  }

  async update() {
    const { hass, state, attributes } = this.#light;
    for (const [entityId, slider] of this.#sliders) slider.show(hass.states[entityId]?.state);
    const nameOf = (key) =>
      key === "off"
        ? this.#words("no_effect")
        : hass.formatEntityAttributeValue(state, "effect", key);
    if (!this.#picker.show(attributes.effect_list ?? [], attributes.effect, nameOf)) return;
    const effects = await this.#light.swatches("effects");
    for (const [key, url] of Object.entries(effects)) this.#picker.setPicture(key, `url("${url}")`);
  }
}
