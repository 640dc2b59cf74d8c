// Colour and white, as far as the light has them.

import { channels, COLD, HUES, WARM, WHITE } from "./colors.js";
import { dot, element } from "./elements.js";
import { Slider } from "./slider.js";

// Below this a colour looks white, and a new hue would not be seen.
const LEAST_SATURATION = 10;
const WHITE_LEDS = { rgbw: ["white"], rgbww: ["cold_white", "warm_white"] };

export class ColorDrawer {
  static icon = "mdi:palette";
  static suits = (light) => light.hasColor || light.supports("color_temp");

  element = element("div");
  #light;
  #words;
  #readings = new Map();
  #saturation;

  constructor(light, words) {
    this.#light = light;
    this.#words = words;
    if (light.hasColor) this.#addColors();
    if (light.supports("color_temp")) this.#addTemperature();
    for (const mode of Object.keys(WHITE_LEDS)) if (light.supports(mode)) this.#addWhiteLeds(mode);
  }

  update() {
    for (const [slider, read] of this.#readings) slider.show(read());
    if (this.#saturation) this.#saturation.track = `#fff, hsl(${this.#hs?.[0] ?? 0} 100% 50%)`;
  }

  get #hs() {
    const { color_mode, hs_color } = this.#light.attributes;
    return color_mode === "color_temp" ? undefined : hs_color;
  }

  #add(key, read, change, options) {
    const label = this.#words(key);
    const send = (value) => this.#light.turnOn(change(value));
    const slider = new Slider({ label, send, ...options });
    this.#readings.set(slider, read);
    this.element.append(slider.field);
    return slider;
  }

  #addColors() {
    const dots = [...HUES, WHITE, WARM].map(({ key, value, look }) => {
      const data = look ? { color_temp_kelvin: parseInt(value) } : { rgb_color: channels(value) };
      return dot(this.#words(key), look ?? value, () => this.#light.turnOn(data));
    });
    this.element.append(element("div", { className: "dots" }, ...dots));
    const seenSaturation = () => (this.#hs?.[1] >= LEAST_SATURATION ? this.#hs[1] : 100);
    this.#add("hue", () => this.#hs?.[0], (hue) => ({ hs_color: [hue, seenSaturation()] }), {
      max: 359,
      unit: "°",
      track: "#f00, #ff0, #0f0, #0ff, #00f, #f0f, #f00",
    });
    this.#saturation = this.#add(
      "saturation",
      () => this.#hs?.[1],
      (saturation) => ({ hs_color: [this.#hs?.[0] ?? 0, saturation] }),
    );
  }

  #addTemperature() {
    const { min_color_temp_kelvin: min, max_color_temp_kelvin: max } = this.#light.attributes;
    this.#add(
      "temperature",
      () => this.#light.attributes.color_temp_kelvin,
      (kelvin) => ({ color_temp_kelvin: kelvin }),
      {
        min,
        max,
        step: 50,
        unit: " K",
        track: `#ff9329, ${WARM.look} 20%, #fff 85%, ${COLD.look}`,
      },
    );
  }

  #addWhiteLeds(mode) {
    const attribute = `${mode}_color`;
    const present = () => {
      const { color_mode, rgb_color, [attribute]: all } = this.#light.attributes;
      return all ?? [...(color_mode === "rgb" ? rgb_color : [0, 0, 0]), 0, 0].slice(0, mode.length);
    };
    WHITE_LEDS[mode].forEach((key, index) =>
      this.#add(
        key,
        () => present()[3 + index] / 2.55,
        (percent) => ({ [attribute]: present().with(3 + index, Math.round(2.55 * percent)) }),
      )
    );
  }
}
