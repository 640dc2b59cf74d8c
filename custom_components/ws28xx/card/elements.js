// Builds the card's parts. Text only ever goes in as text.

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function iconButton(label, icon, onclick) {
  const picture = element("ha-icon", { icon });
  return element("button", { className: "icon", title: label, ariaLabel: label, onclick }, picture);
}

export function dot(label, background, onclick) {
  const button = element("button", { className: "dot", title: label, ariaLabel: label, onclick });
  button.style.background = background;
  return button;
}
