import { axis, Chart, fitLabels } from "./chart.js";
import { card, el, setText } from "./dom.js";
import { clock, ps } from "./format.js";
import { colour } from "./theme.js";

const LEAST_SECONDS = 30;

/**
 * Zero is always in sight, since it is the goal.
 * @param {unknown} _
 * @param {number | null} least
 * @param {number | null} most
 */
function withZero(_, least, most) {
  const [low, high] = [Math.min(0, least ?? 0), Math.max(0, most ?? 0)];
  const margin = (high - low || 10) / 12;
  return [low - margin, high + margin];
}

/** Setup and hold over time. Dragging zooms in, and a double click goes back to following. */
export class TrendCard {
  keys = [el("span", { class: "key setup" }), el("span", { class: "key hold" })];
  when = el("span", { class: "muted" });
  zoomed = false;

  /**
   * @param {string} title
   * @param {"setup" | "setup_tns"} setup the column, like `hold`
   * @param {"hold" | "hold_tns"} hold
   */
  constructor(title, setup, hold) {
    this.columns = /** @type {const} */ ([setup, hold]);
    const line = { width: 2, paths: uPlot.paths.stepped({ align: 1 }), points: { show: false } };
    this.chart = new Chart(`${title} over time`, {
      series: [
        {},
        { ...line, stroke: () => colour("good-fill") },
        { ...line, stroke: () => colour("hold"), dash: [6, 4] },
      ],
      axes: [
        axis({
          space: 90,
          size: 26,
          values: (/** @type {unknown} */ _, /** @type {number[]} */ times) => times.map(clock),
        }),
        axis({
          size: fitLabels,
          values: (/** @type {unknown} */ _, /** @type {number[]} */ values) => values.map(String),
        }),
      ],
      scales: { y: { range: withZero } },
      cursor: { y: false, sync: { key: "trend" } },
      hooks: { setCursor: [() => this.showKeys()], setSelect: [() => (this.zoomed = true)] },
    });
    this.chart.node.addEventListener("dblclick", () => (this.zoomed = false));
    this.node = card(title, [this.when, ...this.keys], this.chart.node);
  }

  /** @param {Overview} overview */
  show({ trend, now }) {
    const plot = this.chart.plot;
    if (trend) {
      // The last value holds until now.
      const end = Math.max(now, trend.time[trend.time.length - 1] + 0.001);
      plot.setData(
        [[...trend.time, end], ...this.columns.map((name) => [...trend[name], trend[name][trend.time.length - 1]])],
        false,
      );
      const zoomed = this.zoomed && plot.scales.x.min !== null;
      plot.setScale(
        "x",
        zoomed
          ? { min: plot.scales.x.min, max: plot.scales.x.max }
          : { min: Math.min(trend.time[0], end - LEAST_SECONDS), max: end },
      );
      this.showKeys();
    }
  }

  showKeys() {
    const { data, cursor } = this.chart.plot;
    const index = cursor.idx ?? data[0].length - 1;
    setText(
      this.when,
      cursor.idx === null || index < 0 ? (this.zoomed ? "Double-click to follow" : "") : clock(data[0][index]),
    );
    ["Setup", "Hold"].forEach((name, series) => setText(this.keys[series], `${name} ${ps(data[series + 1][index])}`));
  }
}
