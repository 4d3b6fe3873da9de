// Putting two records of the same work together. The kernel sorts them out when they are restored.

/**
 * Every step of both, once.
 * @param {Work["progress"]["steps"]} one
 * @param {Work["progress"]["steps"]} other
 */
export function allSteps(one, other) {
  const steps = { ...one };
  for (const [name, listed] of Object.entries(other)) {
    const all = [...(steps[name] ?? []), ...listed];
    steps[name] = [...new Map(all.map((step) => [step.did + step.at, step])).values()];
  }
  return steps;
}

/** Remembers what this page has shown, to tell a cell's old text from another tab's new text. */
export class Sightings {
  /** @type {Set<string>} */
  #seen = new Set();

  /**
   * The notebooks as they are on screen, or else on the server, or else in the browser's copy.
   * A cell of the others that this page has never shown stays too, after any that has its id.
   * @param {Work["notebooks"]} onScreen
   * @param {Work["notebooks"][]} others
   */
  combine(onScreen, ...others) {
    for (const [name, cells] of Object.entries(onScreen)) {
      for (const cell of cells) this.#seen.add(sighting(name, cell));
    }
    const notebooks = { ...onScreen };
    for (const [name, cells] of others.flatMap(Object.entries)) {
      notebooks[name] = name in notebooks ? this.#withUnseen(name, notebooks[name], cells) : cells;
    }
    return notebooks;
  }

  #withUnseen(/** @type {string} */ name, /** @type {Cell[]} */ base, /** @type {Cell[]} */ more) {
    const all = [...base];
    let place = 0;
    for (const cell of more) {
      place = all.map(({ id }) => id).lastIndexOf(cell.id) + 1 || place;
      const there = all.some(({ id, source }) => id === cell.id && source === cell.source);
      if (!there && !this.#seen.has(sighting(name, cell))) all.splice(place++, 0, cell);
    }
    return all;
  }
}

function sighting(/** @type {string} */ name, /** @type {Cell} */ cell) {
  return `${name}/${cell.id}/${cell.source}`;
}
