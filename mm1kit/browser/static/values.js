// A chart's values in words: as its text alternative, under the pointer, and by the arrow keys.

import { element, svg, update, write } from "./dom.js";
import { rowAt, wordsAt } from "./scene.js";

/** @import { Axes } from "./axes.js" */
/** @typedef {{x: number, y: number}} Point */
/** @typedef {{mark: Mark, points: Point[]}} Series */

const LISTED = 6; // more points than this are summarised

/** @returns {Series[]} What is in view at time `now`, leaving out scenery. */
function seriesOf(/** @type {Axes} */ axes, /** @type {number} */ now) {
  const plotted = axes.panel.marks.filter(
    ({ kind, label }) => kind === "line" || kind === "bars" || (kind === "shape" && label),
  );
  const series = plotted.map((mark) => {
    const y = rowAt(mark, mark.y, now);
    const all = Array.from(rowAt(mark, mark.x, now), (x, k) => ({ x, y: y[k] }));
    const points = filledIn(mark, all, axes).filter(({ x, y }) => {
      const inView = axes.x(x) > -0.5 && axes.x(x) < axes.width + 0.5;
      return inView && isFinite(y) && !(mark.unfolds && x > now);
    });
    return { mark, points };
  });
  return axes.shown ? series.filter(({ points }) => points.length) : [];
}

/** Add points along the long stretches of a plain line, so that all of it can be pointed at. */
function filledIn(/** @type {Mark} */ mark, /** @type {Point[]} */ all, /** @type {Axes} */ axes) {
  if (mark.kind !== "line" || mark.style.marker.length || axes.panel.names.length) return all;
  return all.flatMap((from, k) => {
    const to = all[k + 1] ?? from;
    const length = Math.min(Math.floor(Math.abs(axes.x(to.x) - axes.x(from.x)) / 12), 400) || 1;
    const [run, rise] = [to.x - from.x, mark.style.steps ? 0 : to.y - from.y];
    const along = (/** @type {number} */ share) =>
      share ? { x: from.x + share * run, y: from.y + share * rise } : from;
    return Array.from({ length }, (_, step) => along(step / length));
  });
}

/** A narrow bar that stands beside a whole number, to make room for another, belongs to it. */
function own(/** @type {Mark} */ { kind, style, x: all }, /** @type {number} */ x) {
  const apart = !Array.isArray(all) && Math.abs(all[1] - all[0] - 1) < 1e-9;
  return kind === "bars" && apart && style.width <= 0.5 ? Math.round(x) : x;
}

/** What a panel shows at time `now`, for those who cannot see it. */
export function described(/** @type {Axes} */ axes, /** @type {number} */ now) {
  const { title, xlabel, ylabel, marks } = axes.panel;
  const texts = marks.map((mark) =>
    wordsAt(mark, now)
      .trim()
      .replace(/\s*\n\s*/g, "; "),
  );
  const series = seriesOf(axes, now).map((it) => summary(it, axes));
  const kind = axes.shown ? `Chart of ${ylabel} against ${xlabel}` : "Drawing";
  return [title, kind, ...series.slice(0, 12), ...texts].filter(Boolean).join(". ") + ".";
}

function summary(/** @type {Series} */ { mark, points }, /** @type {Axes} */ axes) {
  const say = (/** @type {Point} */ { x, y }) => `${axes.sayY(y)} at ${axes.sayX(own(mark, x))}`;
  const name = mark.label || (mark.kind === "bars" ? "Bars" : mark.style.width ? "Line" : "Dots");
  if (points.length <= LISTED) return `${name}: ${points.map(say).join(", ")}`;
  if (points.every(({ y }) => y === points[0].y)) {
    return `${name}: level at ${axes.sayY(points[0].y)}`;
  }
  const peak = points.reduce((best, it) => (it.y > best.y ? it : best));
  const last = points[points.length - 1];
  return `${name}: from ${say(points[0])} to ${say(last)}; highest ${say(peak)}`;
}

/** A ring round one point of a chart, and a note of its values. */
export class Probe {
  spot = svg("circle", { class: "mm1-spot", r: 0 });
  tip = element("div", { class: "mm1-tip", "aria-live": "polite" });
  #series = 0;
  #point = 0;

  /**
   * @param {SVGSVGElement} surface
   * @param {() => {axes: Axes | null, now: number}} state
   */
  constructor(surface, state) {
    this.state = state;
    surface.addEventListener("pointermove", ({ clientX, clientY }) => {
      const { left, top } = surface.getBoundingClientRect();
      this.#pointAt(clientX - left, clientY - top);
    });
    surface.addEventListener("focus", () => surface.matches(":focus-visible") && this.#step(""));
    surface.addEventListener("keydown", (event) => this.#step(event.key) && event.preventDefault());
    for (const event of ["pointerleave", "blur"])
      surface.addEventListener(event, () => this.hide());
  }

  hide() {
    write(this.tip, "");
    update(this.spot, { r: 0 });
  }

  #pointAt(/** @type {number} */ left, /** @type {number} */ top) {
    const { axes, now } = this.state();
    if (!axes) return;
    const all = seriesOf(axes, now);
    let nearest = Infinity;
    all.forEach(({ mark, points }, series) => {
      points.forEach(({ x, y }, point) => {
        const [across, down] = [left - axes.left - axes.x(x), top - axes.top - axes.y(y)];
        const distance = Math.hypot(across, mark.kind === "bars" ? down / 50 : down / 2);
        if (distance <= nearest) [nearest, this.#series, this.#point] = [distance, series, point];
      });
    });
    if (all.length) this.#show(axes, all[this.#series]);
  }

  /** Left and right go along a series, and up and down to another. Returns whether a key did. */
  #step(/** @type {string} */ key) {
    const { axes, now } = this.state();
    const all = axes ? seriesOf(axes, now) : [];
    if (!axes || !all.length) return false;
    const turn = { ArrowUp: all.length - 1, ArrowDown: 1 }[key];
    this.#series = (this.#series + (turn ?? 0)) % all.length;
    const { length } = all[this.#series].points;
    const stride = Math.ceil(length / 50);
    const move = { ArrowLeft: -stride, ArrowRight: stride, Home: -length, End: length }[key];
    if (key && turn === undefined && move === undefined) return false;
    this.#point = Math.max(0, Math.min(Math.min(this.#point, length) + (move ?? 0), length - 1));
    this.#show(axes, all[this.#series]);
    return true;
  }

  #show(/** @type {Axes} */ axes, /** @type {Series} */ { mark, points }) {
    const { x, y } = points[this.#point];
    const [cx, cy] = [axes.x(x), Math.max(0, Math.min(axes.y(y), axes.height))];
    update(this.spot, { cx, cy, r: 5 });
    const { xlabel, ylabel, height } = axes.panel;
    const lines = [
      mark.label,
      `${xlabel}: ${axes.sayX(own(mark, x))}`,
      `${ylabel}: ${axes.sayY(y)}`,
    ];
    write(this.tip, lines.filter(Boolean).join("\n"));
    const share = cx / axes.width; // the note slides, so that it stays within the chart
    Object.assign(this.tip.style, {
      left: `${axes.left + cx}px`,
      bottom: `${height - axes.top - cy}px`,
      transform: `translate(${-100 * share}%, ${cy < 70 ? "calc(100% + 10px)" : "-10px"})`,
    });
  }
}
