// The ready-made colours, each with its key among the words and its look on a screen.

export const HUES = [
  { key: "red", value: "#ff0000" },
  { key: "orange", value: "#ff8c00" },
  { key: "yellow", value: "#ffee00" },
  { key: "green", value: "#00ff00" },
  { key: "blue", value: "#0000ff" },
  { key: "purple", value: "#b000ff" },
];
export const WHITE = { key: "white", value: "#ffffff" };
export const HALF = { key: "half", value: "#808080" };
export const DARK = { key: "dark", value: "#000000" };
export const WARM = { key: "warm_white", value: "2700K", look: "#ffb46b" };
export const COLD = { key: "cold_white", value: "6500K", look: "#e8f0ff" };

export function channels(hex) {
  return hex.match(/\w\w/g).map((pair) => parseInt(pair, 16));
}
