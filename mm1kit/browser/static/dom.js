// Making and filling elements.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children Strings are shown as text.
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {() => unknown} action
 * @param {string} look A class in card.css.
 */
export function button(label, action, look = "") {
  const made = element("button", { type: "button", class: look }, label);
  made.addEventListener("click", action);
  return made;
}

/** @type {WeakMap<Element, string>} */
const filledWith = new WeakMap();

/**
 * Show the kernel's HTML. What has not changed is left alone, or it would be read aloud again.
 * @template {HTMLElement} Target
 * @param {Target} target
 */
export function fill(target, html = "") {
  if (filledWith.get(target) !== html) target.innerHTML = html;
  filledWith.set(target, html);
  return target;
}

export function uniqueName() {
  return `mm1-${Math.random().toString(36).slice(2)}`;
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
