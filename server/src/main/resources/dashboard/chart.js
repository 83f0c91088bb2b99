import { el } from "./dom.js";
import { colour } from "./theme.js";

export const FONT = "12px system-ui, sans-serif";

/** @param {object} own */
export function axis(own) {
  const line = { stroke: () => colour("line"), width: 1 };
  return { stroke: () => colour("muted"), font: FONT, grid: line, ticks: { ...line, size: 4 }, ...own };
}

/**
 * Makes a y axis as wide as its longest label.
 * @param {unknown} _
 * @param {string[] | null} labels
 */
export function fitLabels(_, labels) {
  return Math.max(44, 16 + 7.5 * Math.max(0, ...(labels ?? []).map((label) => label?.length ?? 0)));
}

/** A uPlot chart that fills its box, in the theme's colours. */
export class Chart {
  /**
   * @param {string} label
   * @param {any} options uPlot's
   */
  constructor(label, options) {
    this.node = el("div", { class: "chart", role: "img", "aria-label": label });
    const empty = options.series.map(() => []);
    this.plot = new uPlot(
      { width: 300, height: 190, legend: { show: false }, padding: [8, 24, 0, 0], ...options },
      empty,
      this.node,
    );
    this.observer = new ResizeObserver(
      () =>
        this.node.clientWidth && this.plot.setSize({ width: this.node.clientWidth, height: this.node.clientHeight }),
    );
    this.observer.observe(this.node);
  }

  repaint() {
    this.plot.redraw(false, true);
  }

  leave() {
    this.observer.disconnect();
    this.plot.destroy();
  }
}
