import { el, resize, setText } from "./dom.js";
import { ps } from "./format.js";

const MOST_EARLIER = 24;

/** Times are rounded to this on their way. */
const ROUNDING_PS = 0.002;

/** One edge's window, inside the wider ones that it had on the way here. */
class EdgeBar {
  /**
   * Each lies inside the one before.
   * @type {[number, number][]}
   */
  nested = [];
  /** @type {PinEdge | null} */
  edge = null;
  earlier = el("div", { class: "trail" });
  present = el("div", { class: "present" });
  required = el("div", { class: "required" });
  track = el("div", { class: "track" }, this.earlier, this.present, this.required);
  figures = el("span", { class: "number" });

  /** @param {PinEdge | null} edge */
  note(edge) {
    this.edge = edge;
    const window = this.window();
    if (window) {
      // After a backtrack, only the windows from before it are still on the way.
      this.nested = this.nested.filter(
        ([early, late]) =>
          early <= window[0] + ROUNDING_PS && late >= window[1] - ROUNDING_PS && late - early > window[1] - window[0],
      );
      this.nested.splice(1, this.nested.length - MOST_EARLIER);
      this.nested.push(window);
    }
  }

  /** @returns {[number, number] | null} */
  window() {
    const [early, late] = this.edge?.arrival ?? [null, null];
    return early === null || late === null ? null : [early, late];
  }

  /** @param {TimeAxis} axis */
  draw(axis) {
    const window = this.window();
    /** @type {(bar: HTMLElement, window: [number, number]) => unknown} */
    const put = (bar, [early, late]) =>
      Object.assign(bar.style, { left: axis.percent(early), width: axis.percent(axis.start + late - early) });
    const earlier = window ? this.nested.slice(0, -1) : this.nested;
    resize(this.earlier, earlier.length, () => el("div", { class: "earlier" })).forEach((bar, index) =>
      put(bar, earlier[index]),
    );
    const required = this.edge?.required[1] ?? Infinity;
    this.required.hidden = required < axis.start || required > axis.end;
    this.required.style.left = this.required.hidden ? "0" : axis.percent(required);
    this.present.hidden = !window;
    if (window) {
      put(this.present, window);
    }
    setText(
      this.figures,
      window
        ? `${ps(window[0])} to ${ps(window[1])} (${ps(window[1] - window[0])})`
        : this.edge
          ? "Not timed"
          : "Cannot occur",
    );
    this.figures.classList.toggle("muted", !window);
  }
}

/** A pin's two windows. */
export class WindowBars {
  edges = { rise: new EdgeBar(), fall: new EdgeBar() };
  about = el("span", { class: "muted grow" });

  /**
   * @param {string} pin
   * @param {() => void} remove
   */
  constructor(pin, remove) {
    this.remove = el("button", { class: "small", "aria-label": `Remove ${pin}`, click: remove }, "Remove");
    const { rise, fall } = this.edges;
    this.bars = el("div", { class: "window" }, "↑ rise", rise.track, rise.figures, "↓ fall", fall.track, fall.figures);
    this.node = el(
      "div",
      { class: "pin" },
      el("div", { class: "row" }, el("h3", { class: "name" }, pin), this.about, this.remove),
      this.bars,
    );
  }

  /** @param {PinWindow} window */
  note({ timing, watched, problem }) {
    this.edges.rise.note(timing?.rise ?? null);
    this.edges.fall.note(timing?.fall ?? null);
    this.bars.hidden = !timing;
    this.remove.hidden = watched;
    setText(
      this.about,
      problem ??
        [timing?.value && `value ${timing.value}`, watched && "watched by a client"].filter(Boolean).join(", "),
    );
  }

  times() {
    return Object.values(this.edges).flatMap((edge) => edge.nested[0] ?? []);
  }

  /** @param {TimeAxis} axis */
  draw(axis) {
    Object.values(this.edges).forEach((edge) => edge.draw(axis));
  }
}
