// The card's settings, and their form in the visual editor.

import { CONTROLS, DRAWERS } from "./controls.js";
import { loadWords } from "./words.js";

export function checkSettings({ entity, hide = [], open }) {
  if (typeof entity !== "string") throw new Error("Choose a WS28xx light");
  if (!Array.isArray(hide) || hide.some((key) => !CONTROLS.includes(key))) {
    throw new Error(`hide must be a list of some of: ${CONTROLS.join(", ")}`);
  }
  if (open && !Object.hasOwn(DRAWERS, open)) {
    throw new Error(`open must be one of: ${Object.keys(DRAWERS).join(", ")}`);
  }
}

export function firstSettings(hass) {
  const ours = Object.values(hass.entities).find(
    (entity) => entity.platform === "ws28xx" && entity.entity_id.startsWith("light."),
  );
  return { entity: ours?.entity_id ?? "" };
}

export async function settingsForm() {
  // The frontend gives this function no `hass`.
  const words = await loadWords(document.querySelector("home-assistant").hass);
  const options = (keys) => keys.map((value) => ({ value, label: words(value) }));
  const filter = { integration: "ws28xx", domain: "light" };
  return {
    schema: [
      { name: "entity", required: true, selector: { entity: { filter } } },
      { name: "name", selector: { text: {} } },
      {
        name: "hide",
        selector: { select: { options: options(CONTROLS), multiple: true, mode: "list" } },
      },
      {
        name: "open",
        selector: { select: { options: options(Object.keys(DRAWERS)), mode: "dropdown" } },
      },
    ],
    computeLabel: (field) => words(`setting_${field.name}`),
  };
}
