// One panel on the screen: its heading and legend as text, and its marks as SVG.

import { Axes } from "./axes.js";
import { Floor } from "./crowd.js";
import { element, svg, update, write } from "./dom.js";
import { drawnMark, legendKey } from "./drawing.js";
import { same, wordsAt } from "./scene.js";
import { Probe, described } from "./values.js";

const DESCRIBE_EVERY = 2000; // milliseconds, while a film plays

export class Chart {
  width = 0;
  #heading = element("div");
  #surface = svg("svg", { role: "img" }); // is kept, so that it keeps the focus
  #probe = new Probe(this.#surface, () => ({ axes: this.#axes, now: this.#now }));
  #floor = new Floor();
  root = element("div", { class: "mm1-chart" }, this.#heading, this.#surface, this.#probe.tip);
  /** @type {Axes | null} */
  #axes = null;
  /** @type {((now: number) => void)[]} */
  #captions = [];
  /** @type {((now: number) => void)[]} */
  #marks = [];
  #now = 0;
  #followed = 0;
  #describedAt = 0;

  /**
   * @param {Panel} panel
   * @param {number} plannedWidth
   * @param {(who: number) => void} follow
   */
  constructor(panel, plannedWidth, follow) {
    this.panel = panel;
    this.plannedWidth = plannedWidth;
    this.#surface.addEventListener("click", ({ clientX, clientY }) => {
      if (!this.#axes || !this.panel.crowd) return;
      const { left, top } = this.#surface.getBoundingClientRect();
      follow(this.#floor.nearest(this.#axes, clientX - left, clientY - top));
    });
    this.#surface.addEventListener("keydown", (event) => {
      const direction = { ArrowLeft: 1, ArrowRight: -1 }[event.key]; // the newest stand on the left
      if (!direction || !this.panel.crowd) return;
      event.preventDefault();
      follow(this.#floor.next(this.#followed, direction));
    });
  }

  /** Take a panel, or a new width. The next `show` draws it, unless it is drawn already. */
  use(panel = this.panel, width = this.width) {
    if (this.#axes && width === this.width && same(panel, this.panel)) return;
    [this.panel, this.width, this.#axes, this.#describedAt] = [panel, width, null, -Infinity];
    const captions = panel.marks.filter(({ kind }) => kind === "caption");
    const lines = captions.map(() => element("div", { class: "mm1-caption" }));
    this.#captions = captions.map((mark, k) => (now) => write(lines[k], wordsAt(mark, now)));
    const keys = panel.marks.filter(({ label }) => label && panel.legend).map(legendKey);
    const legend = element("div", { class: "mm1-legend" }, ...keys);
    this.#heading.replaceChildren(element("b", {}, panel.title), ...lines, legend);
    update(this.#surface, { height: panel.height }).style.display = panel.height ? "" : "none";
    if (panel.xlabel || panel.ylabel || panel.crowd) update(this.#surface, { tabindex: 0 });
    else this.#surface.removeAttribute("tabindex");
    this.#probe.hide();
  }

  /** @returns Whether any customer is still on the way to their spot. */
  show(/** @type {Moment} */ moment) {
    const { views, crowd } = this.panel;
    const now = (this.#now = moment.now);
    this.#followed = moment.followed;
    const view = views.find(([, right]) => now <= right) ?? views[views.length - 1];
    const axes = this.#axes?.view === view ? this.#axes : this.#draw(view);
    for (const show of [...this.#captions, ...this.#marks]) show(now);
    if (!moment.playing || performance.now() > this.#describedAt + DESCRIBE_EVERY) {
      update(this.#surface, { "aria-label": described(axes, now) });
      this.#describedAt = performance.now();
    }
    return crowd ? this.#floor.show(crowd, axes, moment) : false;
  }

  #draw(/** @type {number[]} */ view) {
    const { panel, plannedWidth } = this;
    const axes = (this.#axes = new Axes(panel, view, this.width || plannedWidth, plannedWidth));
    const marks = panel.marks
      .filter((it) => it.kind !== "caption")
      .map((it) => drawnMark(it, axes));
    this.#marks = marks.map(({ show }) => show);
    const size = { width: axes.width, height: Math.max(axes.height, 0) };
    const area = svg("svg", size, ...marks.map(({ node }) => node));
    if (panel.crowd) area.append(this.#floor.node);
    const corner = { transform: `translate(${axes.left} ${axes.top})`, "aria-hidden": "true" };
    this.#surface.replaceChildren(svg("g", corner, ...axes.drawn(), area, this.#probe.spot));
    this.#probe.hide();
    return axes;
  }
}
