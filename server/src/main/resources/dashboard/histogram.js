import { axis, Chart, fitLabels } from "./chart.js";
import { card, el, setText } from "./dom.js";
import { brief, counted } from "./format.js";
import { colour } from "./theme.js";

/** How many endpoints have each slack. */
export class HistogramCard {
  reading = el("span", { class: "muted" });
  width = 1;

  constructor() {
    const bars = (/** @type {string} */ fill) => ({
      width: 0,
      fill: () => colour(fill),
      paths: uPlot.paths.bars({ size: [0.9, 200] }),
      points: { show: false },
    });
    this.chart = new Chart("Histogram of endpoint slacks", {
      series: [{}, bars("bad-fill"), bars("good-fill")],
      axes: [
        axis({ size: 26, values: (/** @type {unknown} */ _, /** @type {number[]} */ slacks) => slacks.map(String) }),
        axis({
          size: fitLabels,
          incrs: [0, 1, 2, 3, 4, 5, 6].flatMap((power) => [1, 2, 5].map((step) => step * 10 ** power)),
        }),
      ],
      scales: {
        x: {
          time: false,
          range: (/** @type {any} */ plot) => [
            (plot.data[0][0] ?? 0) - this.width,
            (plot.data[0][plot.data[0].length - 1] ?? 0) + this.width,
          ],
        },
        y: {
          range: (/** @type {unknown} */ _, /** @type {unknown} */ __, /** @type {number | null} */ most) => [
            0,
            1.05 * (most || 1),
          ],
        },
      },
      cursor: { y: false, drag: { x: false }, points: { show: false } },
      hooks: { setCursor: [() => this.showReading()] },
    });
    this.node = card(
      "Endpoint slacks (ps)",
      [this.reading, el("span", { class: "key late" }, "Violated"), el("span", { class: "key" }, "Met")],
      this.chart.node,
    );
  }

  /** @param {Histogram} histogram */
  show({ width, first, counts }) {
    this.width = width;
    // An empty bin at each end gives even a single bar its width.
    const bins = [0, ...counts, 0].map((count, index) => ({ middle: (first + index - 0.5) * width, count }));
    const side = (/** @type {number} */ sign) =>
      bins.map(({ middle, count }) => (count && Math.sign(middle) === sign ? count : null));
    this.chart.plot.setData([bins.map((bin) => bin.middle), side(-1), side(1)]);
  }

  showReading() {
    const { data, cursor } = this.chart.plot;
    const middle = data[0][cursor.idx];
    const range = `${brief(middle - this.width / 2)} to ${brief(middle + this.width / 2)}`;
    setText(
      this.reading,
      middle === undefined ? "" : `${range}: ${counted(data[1][cursor.idx] ?? data[2][cursor.idx] ?? 0, "endpoint")}`,
    );
  }
}
