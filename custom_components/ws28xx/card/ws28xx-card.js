// The dashboard card: a light's pixels, live, and all its controls.

import { Controls } from "./controls.js";
import { Feed } from "./feed.js";
import { Light } from "./light.js";
import { PixelCanvas } from "./pixel-canvas.js";
import { checkSettings, firstSettings, settingsForm } from "./settings.js";
import { STYLES } from "./styles.js";
import { loadWords } from "./words.js";

const TEMPLATE = `
<style>${STYLES}</style>
<ha-card>
  <header>
    <button id="power" role="switch"><ha-icon icon="mdi:power"></ha-icon></button>
    <button id="title"><span id="name"></span><span id="status"></span></button>
  </header>
  <div id="panel"><canvas tabindex="0" role="application"></canvas></div>
  <div id="controls"></div>
  <div id="problem" role="alert"></div>
</ha-card>`;

class Ws28xxCard extends HTMLElement {
  static getConfigForm = settingsForm;
  static getStubConfig = firstSettings;

  #hass;
  #config;
  #words;
  #light;
  #controls;
  #builtFor;
  #shape;
  #canvas;
  #isOnScreen = false;
  #observer = new IntersectionObserver((entries) => {
    this.#isOnScreen = entries.at(-1).isIntersecting;
    this.#follow();
  });
  #feed = new Feed({
    onShape: (shape) => this.#setShape(shape),
    onPixels: (colors) => this.#canvas.show(colors),
    onProblem: (error) => this.#showProblem(error),
  });

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).innerHTML = TEMPLATE;
    this.#canvas = new PixelCanvas(this.#part("canvas"), {
      isPainting: () => this.#controls?.isPainting,
      onPaint: (pixels) => this.#controls.paint(pixels),
      onPoint: () => this.#showHeader(),
      onTap: () => this.#controls?.offerPaint(),
    });
    this.#part("#controls").addEventListener("drawer", () => this.#showHeader());
    this.#part("#power").onclick = () => this.#light?.call("light.toggle");
    this.#part("#title").onclick = () => {
      const event = { detail: { entityId: this.#config.entity }, bubbles: true, composed: true };
      this.dispatchEvent(new CustomEvent("hass-more-info", event));
    };
  }

  setConfig(config) {
    checkSettings(config);
    this.#config = config;
    this.#update();
  }

  set hass(hass) {
    const needsWords = !this.#words || hass.language !== this.#hass.language;
    this.#hass = hass;
    this.#update();
    if (!needsWords) return;
    loadWords(hass).then(
      (words) => {
        this.#words = words;
        this.#update();
      },
      (error) => this.#showProblem(error),
    );
  }

  getCardSize() {
    return 4;
  }

  getGridOptions() {
    return { columns: 12, min_columns: 6 };
  }

  connectedCallback() {
    this.#observer.observe(this);
    document.addEventListener("visibilitychange", this.#follow);
  }

  disconnectedCallback() {
    this.#observer.disconnect();
    document.removeEventListener("visibilitychange", this.#follow);
    this.#isOnScreen = false;
    this.#follow();
  }

  #part(selector) {
    return this.shadowRoot.querySelector(selector);
  }

  #follow = () => {
    if (!this.#light) return;
    const isWanted = this.#isOnScreen && !document.hidden && this.#light.state;
    this.#feed.follow(this.#hass, isWanted ? this.#config.entity : undefined);
  };

  #update() {
    const [hass, config, words] = [this.#hass, this.#config, this.#words];
    if (!hass || !config || !words) return;
    // Which controls there are depends on these.
    const light = new Light(hass, config.entity, (error) => this.#showProblem(error));
    const modes = String(light.attributes.supported_color_modes);
    const parts = [config, words, modes, light.isAway, config.entity in hass.entities];
    if (parts.some((part, index) => part !== this.#builtFor?.[index])) {
      this.#builtFor = parts;
      this.#light = light;
      this.#controls = new Controls(this.#light, words, config);
      this.#part("#controls").replaceChildren(this.#controls.element);
      this.#part("#power").ariaLabel = words("power");
      this.#part("canvas").ariaLabel = words("canvas");
    }
    this.#light.hass = hass;
    this.#controls.update();
    this.#showHeader();
    this.#follow();
  }

  #setShape(shape) {
    const { width, height, places, leds } = shape;
    const cells = places ? places.length / 2 : width * height;
    const count = leds?.reduce((sum, led) => sum + led) ?? cells;
    this.#shape = { width, height, count, isMatrix: !places && height > 1 };
    this.#canvas.setShape(shape);
    this.#part("ha-card").classList.toggle("shaped", Boolean(places) || height > 1);
    this.#part("ha-card").style.setProperty("--aspect", width / height);
    this.#showHeader();
  }

  // The size, or the pixel that is pointed at.
  #place() {
    const { width, height, count, isMatrix } = this.#shape;
    const number = this.#canvas.pointed;
    if (number === undefined) {
      return isMatrix ? `${width} × ${height}` : this.#words("pixel_count", { count });
    }
    const [x, y] = [number % width, Math.floor(number / width)];
    return this.#words(isMatrix ? "cell" : "pixel", { number, x, y });
  }

  #showHeader() {
    const { hass, state, attributes: { friendly_name, effect }, isOn, isAway } = this.#light;
    const status = [
      state ? hass.formatEntityState(state) : this.#words("choose_light"),
      this.#light.showsStream
        ? this.#words("stream")
        : isOn && effect !== "off" && hass.formatEntityAttributeValue(state, "effect"),
      this.#shape && this.#place(),
    ];
    this.#setText("#name", this.#config.name || friendly_name || this.#config.entity);
    this.#setText("#status", status.filter(Boolean).join(" · "));
    this.#part("#power").ariaChecked = isOn;
    this.#part("ha-card").classList.toggle("away", isAway);
    this.#part("ha-card").classList.toggle("painting", this.#controls.isPainting);
    for (const part of ["#power", "#panel", "#controls"]) this.#part(part).inert = isAway;
  }

  // `hass` is set at every change in the whole home, and equal text would still be laid out anew.
  #setText(selector, text) {
    if (this.#part(selector).textContent !== text) this.#part(selector).textContent = text;
  }

  #showProblem(error) {
    this.#setText("#problem", error?.message ?? "");
  }
}

// The frontend replaces the element registry as it starts, losing what was defined before.
await customElements.whenDefined("home-assistant");
if (!customElements.get("ws28xx-card")) {
  customElements.define("ws28xx-card", Ws28xxCard);
  (globalThis.customCards ??= []).push({
    type: "ws28xx-card",
    name: "WS28xx pixels",
    description: "Shows a light's pixels live, with its colors, effects and brushes.",
    preview: true,
  });
}
