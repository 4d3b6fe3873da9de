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
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  made.append(...children);
  return update(made, attributes);
}

/**
 * Set those attributes that differ, so that what stands still is not painted again.
 * @template {Element} Target
 * @param {Target} target
 * @param {Record<string, string | number>} attributes
 */
export function update(target, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (target.getAttribute(name) !== `${value}`) target.setAttribute(name, `${value}`);
  }
  return target;
}

export function write(/** @type {Element} */ target, /** @type {string} */ text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * @param {string} label
 * @param {() => unknown} action
 * @param {string} look A class in the style sheet.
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

/** JupyterLab would take these keys as its own shortcuts. It may have Escape, and Ctrl+S. */
export function keepKey(/** @type {KeyboardEvent} */ event) {
  const shortcut = (event.ctrlKey || event.metaKey) && event.key !== "Enter";
  if (!shortcut && event.key !== "Escape") event.stopPropagation();
}
