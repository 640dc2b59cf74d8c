// The card's look. Colours come from the theme, and sizes follow the frontend's tile card.

export const STYLES = `
ha-card {
  --size: 40px;
  --radius: var(--ha-card-features-border-radius, 12px);
  --quiet: color-mix(in srgb, var(--disabled-color, #bdbdbd) 20%, transparent);
  /* Light is easiest to judge on a dark ground, in either theme. */
  --night: #101114;
  box-sizing: border-box; height: 100%; padding: 10px 12px 12px;
}
button, input { box-sizing: border-box; margin: 0; padding: 0; border: 0; font: inherit; }
button { color: inherit; background: none; cursor: pointer; }
:focus-visible, .other:focus-within { outline: 2px solid var(--primary-text-color); outline-offset: 1px; }

header { display: flex; align-items: center; gap: 10px; margin-bottom: 10px; }
#title { flex: 1; min-width: 0; text-align: start; }
#name, #status { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
#name { font-size: var(--ha-font-size-m, 14px); font-weight: var(--ha-font-weight-medium, 500); }
#status, .note { font-size: var(--ha-font-size-s, 12px); }
#power { flex: none; width: 36px; height: 36px; border-radius: 50%;
  color: var(--state-inactive-color); background: var(--quiet); }
#power[aria-checked="true"] { color: var(--state-light-active-color);
  background: color-mix(in srgb, currentColor 20%, transparent); }

#panel { padding: 6px; border-radius: var(--radius); background: var(--night); }
canvas { display: block; width: 100%; height: 24px; }
/* A vertical swipe on a line still scrolls the page. */
.painting canvas { cursor: crosshair; touch-action: pan-y; }
.painting.shaped canvas { touch-action: none; }
.away #panel, .away #controls, .away #power { opacity: 0.4; }
#problem { margin-top: 8px; color: var(--error-color); overflow-wrap: anywhere; }
#problem:empty, .note:empty, .row:empty { display: none; }

.row { display: flex; flex-wrap: wrap; gap: 8px; margin-top: 12px; }
.row > input { flex: 100 1 96px; width: 0; }
.tabs { display: flex; flex: 1 1 auto; min-width: 0; border-radius: var(--radius); background: var(--quiet); }
.icon, .text { height: var(--size); border-radius: var(--radius); background: var(--quiet); }
.icon { flex: 0 1 var(--size); width: var(--size); --mdc-icon-size: 20px; }
.tabs .icon { flex: 1 1 var(--size); min-width: 0; background: none; }
.tabs .icon[aria-expanded="true"] { color: var(--text-primary-color); background: var(--primary-color); }
.text { padding: 0 14px; font-weight: var(--ha-font-weight-medium, 500); }
form > input { height: var(--size); padding: 0 12px; border-radius: var(--radius); color: inherit;
  border: 1px solid var(--divider-color); background: none; }
.note { margin-top: 8px; color: var(--secondary-text-color); }

input[type="range"] {
  --color: var(--state-light-active-color);
  --end: calc(20px + (100% - 20px) * var(--share));
  --knob: #fff;
  appearance: none; height: var(--size); padding: 0 8px; border-radius: var(--radius);
  direction: ltr; cursor: pointer; touch-action: pan-y;
  background: linear-gradient(to right, var(--color) var(--end),
    color-mix(in srgb, var(--color) 20%, transparent) var(--end));
}
input[type="range"].unset { --color: var(--disabled-color); --end: 0px; --knob: transparent; }
input[type="range"].scale { background: var(--track); box-shadow: inset 0 0 0 1px var(--divider-color); }
.scale:not(.unset) { --edge: 0 0 0 1.5px #0009; }
input::-webkit-slider-thumb { appearance: none; width: 4px; height: 18px; border-radius: 2px;
  background: var(--knob); box-shadow: var(--edge, none); }
input::-moz-range-thumb { width: 4px; height: 18px; border: 0; border-radius: 2px;
  background: var(--knob); box-shadow: var(--edge, none); }
.field { display: flex; flex-wrap: wrap; align-items: center; gap: 2px 8px; margin-top: 8px; }
.field > span { width: 6.2em; color: var(--secondary-text-color); }
.field > .reading { width: 3.4em; text-align: end; font-size: var(--ha-font-size-s, 12px); white-space: nowrap; }
.field > input[type="range"] { --size: 32px; --color: var(--primary-color); flex: 1 1 90px; width: 0; }

.dots { display: flex; flex-wrap: wrap; gap: 6px; margin: 12px 0; }
.dot { flex: 1 0 26px; max-width: 36px; aspect-ratio: 1; border-radius: 50%; cursor: pointer;
  box-shadow: inset 0 0 0 1px var(--divider-color); }
.dot[aria-pressed="true"] { outline: 2px solid var(--primary-color); outline-offset: 2px; }
.other { position: relative; background: conic-gradient(red, yellow, lime, cyan, blue, magenta, red); }
.other input { position: absolute; width: 100%; height: 100%; opacity: 0; cursor: pointer; }

.picker { position: relative; display: grid; grid-template-columns: repeat(auto-fill, minmax(72px, 1fr));
  gap: 8px; max-height: 236px; margin: 10px -4px 0; padding: 4px; overflow-y: auto; scrollbar-width: thin;
  scroll-snap-type: y proximity; scroll-padding: 4px; }
.picker button { display: flex; flex-direction: column; gap: 3px; min-width: 0; border-radius: 8px;
  scroll-snap-align: start;  font-size: var(--ha-font-size-s, 12px); }
.picker span { width: 100%; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.picture { height: 44px; border-radius: 8px; background: #000 center / 100% 100% no-repeat; }
.shaped .effects .picture { background-size: contain; image-rendering: pixelated;
  height: clamp(28px, 76px / var(--aspect), 64px); }
.picker.palettes { max-height: 260px; }
.palettes .picture { height: 24px; --mdc-icon-size: 18px; line-height: 22px; background-color: var(--quiet); }
.picker [aria-pressed="true"] { color: var(--primary-color); font-weight: var(--ha-font-weight-medium, 500); }
[aria-pressed="true"] > .picture { outline: 2px solid var(--primary-color); outline-offset: 1px; }
`;
