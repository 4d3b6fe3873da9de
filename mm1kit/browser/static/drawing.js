// Marks as SVG, in the colours of the theme.

import { element, svg, update, write } from "./dom.js";
import { rowAt, wordsAt } from "./scene.js";

/** @typedef {{x(value: number): number, y(value: number): number, zoom: number}} Scales */

const POINT = 100 / 72; // pixels
const SMALLEST_TEXT = 11;
const CAN_LIGHTEN = CSS.supports("color", "oklch(from red l c h)");

/** A grey lies between the theme's ink and paper. Other colours are lightened on a dark page. */
export function themed(/** @type {string} */ hex) {
  const red = hex.slice(1, 3);
  if (hex === `#${red.repeat(3)}`) {
    const ink = Math.round(100 - parseInt(red, 16) / 2.55);
    return `color-mix(in srgb, var(--ink) ${ink}%, var(--paper))`;
  }
  return CAN_LIGHTEN && hex !== "none" ? `oklch(from ${hex} max(l, var(--least-light)) c h)` : hex;
}

/** To a tenth of a pixel, and not so far off that the browser loses its way. */
export function pixel(/** @type {number} */ position) {
  return Math.round(10 * Math.max(-1e6, Math.min(position, 1e6))) / 10;
}

/**
 * A mark's element, and the function that brings it to a given time.
 * @param {Mark} mark
 * @param {Scales} scales
 * @returns {{node: SVGElement, show: (now: number) => void}}
 */
export function drawnMark(mark, scales) {
  const { node, place } = (mark.kind === "text" ? textOf : pathsOf)(mark, scales);
  const curtain = mark.unfolds ? svg("svg", { height: "100%" }, node) : null;
  /** @type {unknown[]} */
  let shown = [];
  const show = (/** @type {number} */ now) => {
    const [x, y] = [rowAt(mark, mark.x, now), rowAt(mark, mark.y, now)];
    if (x !== shown[0] || y !== shown[1]) place(x, y);
    shown = [x, y];
    if (mark.kind === "text") write(node, wordsAt(mark, now));
    if (curtain) update(curtain, { width: Math.max(Math.round(2 * scales.x(now)) / 2, 0) });
  };
  return { node: curtain ?? node, show };
}

/** A mark's entry in a legend. */
export function legendKey(/** @type {Mark} */ mark) {
  const { width, size } = mark.style;
  const style = { ...mark.style, width: Math.min(width, 4), size: Math.min(size, 8) };
  const line = mark.kind === "line";
  const scales = { x: Number, y: Number, zoom: 1 };
  const { node, place } = pathsOf({ ...mark, kind: line ? "line" : "shape", style }, scales);
  const past = line && style.marker.length ? 20 : 0; // so that only the middle marker shows
  if (line) place(Float64Array.of(-past, 10, 20 + past), Float64Array.of(7, 7, 7));
  else place(Float64Array.of(2, 18, 18, 2), Float64Array.of(2, 2, 12, 12));
  const sample = svg("svg", { width: 20, height: 14, "aria-hidden": "true" }, node);
  return element("span", {}, sample, mark.label);
}

/** @typedef {{node: SVGElement, place: (x: Float64Array, y: Float64Array) => void}} Placed */

/** @returns {Placed} */
function textOf(/** @type {Mark} */ mark, /** @type {Scales} */ scales) {
  const size = Math.max(mark.style.size * POINT * scales.zoom, SMALLEST_TEXT);
  const node = svg("text", { "text-anchor": "middle", dy: "0.35em", "font-size": size });
  return {
    node,
    place: ([x], [y]) => update(node, { x: pixel(scales.x(x)) || 0, y: pixel(scales.y(y)) || 0 }),
  };
}

/** @returns {Placed} */
function pathsOf(/** @type {Mark} */ { kind, style, colour }, /** @type {Scales} */ scales) {
  const [body, dots] = [svg("path"), svg("path")];
  const node = svg("g", { opacity: style.alpha }, body);
  const [paint, width] = [themed(colour), style.width * POINT * scales.zoom];
  const marker = kind === "line" ? outline(style.marker, style.size * POINT * scales.zoom) : "";
  if (kind === "line") {
    const dashes = style.dashes.map((it) => it * width).join(" ") || "none";
    update(body, { "stroke-width": width, "stroke-dasharray": dashes, "stroke-linejoin": "round" });
    Object.assign(body.style, { fill: "none", stroke: paint });
    Object.assign(dots.style, { fill: themed(style.face), stroke: paint, strokeWidth: 1.2 });
    if (marker) node.append(dots);
  } else body.style.fill = paint;
  return {
    node,
    place(x, y) {
      if (kind === "bars") update(body, { d: barsPath(x, y, style.width, scales) });
      else if (kind === "shape" || width) update(body, { d: linePath(x, y, style.steps, scales) });
      if (marker) update(dots, { d: eachPoint(x, y, scales, (at) => `M${at}${marker}`) });
    },
  };
}

/**
 * Join the pieces of a path, one for each point that is known.
 * @param {Float64Array} x
 * @param {Float64Array} y
 * @param {Scales} scales
 * @param {(at: string, k: number, joined: boolean) => string} piece
 */
function eachPoint(x, y, scales, piece) {
  let [path, joined] = ["", false];
  for (let k = 0; k < x.length; k++) {
    const known = isFinite(x[k]) && isFinite(y[k]);
    if (known) path += piece(`${pixel(scales.x(x[k]))} ${pixel(scales.y(y[k]))}`, k, joined);
    joined = known;
  }
  return path;
}

function linePath(
  /** @type {Float64Array} */ x,
  /** @type {Float64Array} */ y,
  /** @type {boolean} */ steps,
  /** @type {Scales} */ scales,
) {
  return eachPoint(x, y, scales, (at, _, joined) => {
    if (!joined) return `M${at}`;
    return steps ? `H${at.replace(" ", "V")}` : `L${at}`;
  });
}

function barsPath(
  /** @type {Float64Array} */ x,
  /** @type {Float64Array} */ y,
  /** @type {number} */ width,
  /** @type {Scales} */ scales,
) {
  const [across, floor] = [scales.x(width) - scales.x(0), pixel(scales.y(0))];
  const top = (/** @type {string} */ at) => `M${at}m${-across / 2} 0h${across}`;
  return eachPoint(x, y, scales, (at) => `${top(at)}V${floor}h${-across}z`);
}

/** A marker as a path from its centre, which it returns to after each stroke. */
function outline(/** @type {number[][][]} */ strokes, /** @type {number} */ size) {
  const stroke = (/** @type {number[][]} */ points) => {
    const radius = Math.hypot(...points[0]);
    if (points.length > 12 && points.every((it) => Math.abs(Math.hypot(...it) - radius) < 0.02)) {
      return circlePath(radius * size);
    }
    const at = [[0, 0], ...points, [0, 0]].map(([x, y]) => [x * size, -y * size]);
    const moves = at.slice(1).map((to, k) => to.map((it, d) => (it - at[k][d]).toFixed(2)));
    return `m${moves.slice(0, -1).join("l")}m${moves.at(-1)}`;
  };
  return strokes.map(stroke).join("");
}

export function circlePath(/** @type {number} */ r) {
  return `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0m${r} 0`;
}
