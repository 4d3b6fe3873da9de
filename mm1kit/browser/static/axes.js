// Where a panel's values fall on the screen, and the axes that say so. Lengths are in pixels.

import { svg } from "./dom.js";
import { brief } from "./scene.js";

const LETTER = 7; // about the width of one

export class Axes {
  /**
   * @param {Panel} panel
   * @param {number[]} view The left, right, bottom and top values.
   * @param {number} outerWidth
   * @param {number} plannedWidth The width for which Python laid the panel out.
   */
  constructor(panel, view, outerWidth, plannedWidth) {
    this.panel = panel;
    this.view = view;
    this.shown = Boolean(panel.xlabel || panel.ylabel);
    this.top = this.shown ? 8 : 0;
    this.height = panel.height - (this.shown ? 50 : 0);
    this.yTicks = ticks(view[2], view[3], this.height / 33);
    this.left = this.shown ? Math.max(54, 28 + LETTER * longest(this.yTicks)) : 0;
    const right = Math.max(18, 0.6 * LETTER * longest(ticks(view[0], view[1], 8)));
    this.width = Math.max(outerWidth - this.left - (this.shown ? right : 0), 1);
    /** A drawing with no axes shrinks as a whole. */
    this.zoom = this.shown ? 1 : Math.min(outerWidth / plannedWidth, 1);
  }

  /** From the left of the plotting area. */
  x(/** @type {number} */ value) {
    return (this.width * (value - this.view[0])) / (this.view[1] - this.view[0]);
  }

  /** From the top of the plotting area. */
  y(/** @type {number} */ value) {
    return (this.height * (this.view[3] - value)) / (this.view[3] - this.view[2]);
  }

  sayX(/** @type {number} */ value) {
    return this.panel.names[Math.round(value)] ?? brief(value, this.view[1] - this.view[0]);
  }

  sayY(/** @type {number} */ value) {
    return brief(value, this.view[3] - this.view[2]);
  }

  /** The grid, the axes and their labels, placed relative to the plotting area. */
  drawn() {
    if (!this.shown) return [];
    const { width, height, panel } = this;
    const xTicks = this.#xTicks().map(({ at, text }) => ({ at: crisp(this.x(at)), text }));
    const yTicks = this.yTicks.map(({ at, text }) => ({ at: crisp(this.y(at)), text }));
    const notches = xTicks.map(({ at }) => `M${at} ${height}v4`).join("");
    const sideways = `translate(${14 - this.left} ${height / 2 + 6}) rotate(-90)`;
    const middle = { "text-anchor": "middle" };
    return [
      svg("path", { class: "mm1-grid", d: yTicks.map(({ at }) => `M0 ${at}h${width}`).join("") }),
      svg("path", { class: "mm1-axis", d: `M-0.5 0V${crisp(height)}H${width}${notches}` }),
      ...xTicks.map(({ at, text }) => svg("text", { x: at, y: height + 18, ...middle }, text)),
      ...yTicks.map(({ at, text }) =>
        svg("text", { x: -6, y: at + 4, "text-anchor": "end" }, text),
      ),
      svg("text", { x: width / 2 - 8, y: height + 36, ...middle }, panel.xlabel),
      svg("text", { transform: sideways, ...middle }, panel.ylabel),
    ];
  }

  #xTicks() {
    const [left, right] = this.view;
    const named = this.panel.names.map((text, at) => ({ at, text }));
    if (named.length) {
      const every = Math.ceil((named.length * 0.9 * LETTER * longest(named)) / this.width);
      return named.filter(({ at }) => at % Math.max(every, 1) === 0);
    }
    const room = Math.max(45, 14 + LETTER * longest(ticks(left, right, this.width / 45)));
    return ticks(left, right, this.width / room);
  }
}

/** Round values between two ends, with at most about `most` gaps. */
function ticks(/** @type {number} */ from, /** @type {number} */ to, /** @type {number} */ most) {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  const least = (high - low) / Math.max(most, 4);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((it) => it * power >= least * 0.999) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.min(Math.floor(high / step + 1e-9) - first + 1, 50) || 0;
  const values = Array.from({ length }, (_, k) => (first + k) * step);
  return values.map((at) => ({ at, text: brief(at, high - low) }));
}

function longest(/** @type {{text: string}[]} */ labels) {
  return Math.max(0, ...labels.map(({ text }) => text.length));
}

/** A thin line is sharp only along the middle of a row of pixels. */
function crisp(/** @type {number} */ position) {
  return Math.floor(position) + 0.5;
}
