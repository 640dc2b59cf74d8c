// A grid of named pictures, of which one is chosen. It is one stop for the Tab key.

import { element } from "./elements.js";

export class Picker {
  #onChoose;
  #buttons = new Map();

  constructor(label, className, onChoose) {
    this.#onChoose = onChoose;
    this.element = element("div", { className: `picker ${className}`, ariaLabel: label });
    this.element.role = "group";
    this.element.onkeydown = (event) => this.#key(event);
    // It can only scroll to its choice once it is on the page.
    new ResizeObserver(() => {
      const chosen = this.element.querySelector("[aria-pressed=true]");
      if (chosen) this.element.scrollTop = chosen.offsetTop - this.element.clientHeight / 3;
    }).observe(this.element);
  }

  // Tells whether the choices have changed, so that they need their pictures.
  show(keys, chosen, nameOf) {
    const isNew = JSON.stringify(keys) !== JSON.stringify([...this.#buttons.keys()]);
    if (isNew) {
      this.#buttons = new Map(keys.map((key) => [key, this.#button(key, nameOf(key))]));
      this.element.replaceChildren(...this.#buttons.values());
    }
    const stop = this.#buttons.get(chosen) ?? this.element.firstChild;
    for (const [key, button] of this.#buttons) {
      button.ariaPressed = key === chosen;
      button.tabIndex = button === stop ? 0 : -1;
    }
    return isNew;
  }

  setPicture(key, image) {
    this.#buttons.get(key)?.firstChild.style.setProperty("background-image", image);
  }

  setIcon(key, icon) {
    this.#buttons.get(key)?.firstChild.append(element("ha-icon", { icon }));
  }

  #button(key, name) {
    const parts = [element("span", { className: "picture" }), element("span", {}, name)];
    return element("button", { title: name, onclick: () => this.#onChoose(key) }, ...parts);
  }

  #key(event) {
    const buttons = [...this.#buttons.values()];
    const row = buttons.filter((button) => button.offsetTop === buttons[0].offsetTop).length;
    const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -row, ArrowDown: row }[event.key];
    const at = buttons.indexOf(event.target);
    if (move) {
      event.preventDefault();
      buttons[at + move]?.focus();
    } else if (/^\p{L}$/u.test(event.key) && !event.ctrlKey && !event.metaKey) {
      // Single letters are also the frontend's shortcuts.
      event.stopPropagation();
      const starts = ({ title }) => title.toLowerCase().startsWith(event.key.toLowerCase());
      [...buttons.slice(at + 1), ...buttons].find(starts)?.focus();
    }
  }
}
