// The card's own words, from the integration's translations.

const PREFIX = "component.ws28xx.common.card_";
const loaded = new Map();

// Resolves to a function that gives a text by its key, with its placeholders filled.
export function loadWords(hass) {
  const { language } = hass;
  if (!loaded.has(language)) {
    const request = { language, category: "common", integration: ["ws28xx"] };
    const words = hass.callWS({ type: "frontend/get_translations", ...request }).then(
      ({ resources }) => (key, values = {}) =>
        (resources[PREFIX + key] ?? key).replace(/{(\w+)}/g, (_, name) => values[name]),
    );
    words.catch(() => loaded.delete(language));
    loaded.set(language, words);
  }
  return loaded.get(language);
}
