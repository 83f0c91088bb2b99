import { el, resize, setText } from "./dom.js";
import { ps } from "./format.js";

/** A part narrower than this share of the bar has no room for its figure. */
const LEAST_LABELLED = 0.028;

/** A path along the time axis: a part for each stage, and marks at its arrival and its required time. */
export class DelayBar {
  parts = el("div", { class: "parts" });
  required = el("div", { class: "mark" }, el("span"));
  arrival = el("div", { class: "mark below" }, el("span"));
  missed = el("div", { class: "missed" });
  node = el("div", { class: "delays", role: "img" }, this.missed, this.parts, this.required, this.arrival);

  /**
   * @param {Path} path
   * @param {Step[]} steps
   */
  show(path, steps) {
    const start = Math.min(0, path.required, ...steps.map((step) => step.arrival));
    const span = Math.max(path.required, ...steps.map((step) => step.arrival)) - start || 1;
    const percent = (/** @type {number} */ time) => `${(100 * time) / span}%`;
    resize(this.parts, steps.length, () => el("div")).forEach((part, index) => {
      const step = steps[index];
      const width = Math.abs(step.delay);
      part.className = `part ${step.kind}`;
      part.title = `${step.pin}: ${ps(step.delay)} ps`;
      part.style.left = percent(Math.min(step.arrival, step.arrival - step.delay) - start);
      part.style.width = percent(width);
      setText(part, width / span < LEAST_LABELLED ? "" : width.toFixed(0));
    });
    for (const [mark, name, time] of /** @type {const} */ ([
      [this.required, "Required", path.required],
      [this.arrival, "Arrival", path.arrival],
    ])) {
      mark.style.left = percent(time - start);
      mark.classList.toggle("left", time - start < span / 4);
      setText(mark.children[0], `${name} ${ps(time)}`);
    }
    this.missed.hidden = path.slack >= 0;
    this.missed.style.left = percent(Math.min(path.required, path.arrival) - start);
    this.missed.style.width = percent(Math.abs(path.arrival - path.required));
    this.node.setAttribute(
      "aria-label",
      `The signal arrives at ${ps(path.arrival)} ps, and is required at ${ps(path.required)} ps.`,
    );
  }

  /** @param {number} stage or -1 */
  light(stage) {
    [...this.parts.children].forEach((part, index) => part.classList.toggle("lit", index === stage));
  }
}
