import { axis, Chart, fitLabels } from "./chart.js";
import { card, el, setText } from "./dom.js";
import { brief, fails, fixed, NOTHING, ps } from "./format.js";
import { Table } from "./table.js";
import { colour } from "./theme.js";

/** Curves differ in their dashes too, so that no colour has to be told from another. */
const STYLES = [
  { name: "good-fill", dash: [], words: "solid" },
  { name: "hold", dash: [8, 5], words: "dashed" },
  { name: "muted", dash: [2, 4], words: "dotted" },
  { name: "text", dash: [10, 4, 2, 4], words: "dash and dot" },
];

/**
 * A little room at both ends.
 * @param {unknown} _
 * @param {number | null} least
 * @param {number | null} most
 */
function padded(_, least, most) {
  const margin = ((most ?? 1) - (least ?? 0) || (most ?? 1) / 10) / 15;
  return [(least ?? 0) - margin, (most ?? 1) + margin];
}

/** A trade-off curve, as its points come in and once they can be applied. */
export class CurveCard {
  /** @type {CurvePoint[]} */
  points = [];
  mayApply = false;
  drawn = "";
  /** @type {Chart | null} */
  chart = null;
  about = el("span", { class: "muted" });
  box = el("div");

  /** @type {Table<CurvePoint>} */
  table = new Table([
    { title: "Delay (ps)", kind: "number", text: (point) => ps(point.delay) },
    { title: "Slack (ps)", kind: "number", text: (point) => ps(point.slack), bad: (point) => fails(point.slack) },
    { title: "Energy (fJ)", kind: "number", text: (point) => fixed(point.energy, 1) },
    { title: "Cell area", kind: "number", text: (point) => fixed(point.area, 1) },
    { title: "Corner", text: (point) => point.corner ?? NOTHING },
    { title: "", kind: "tight", draw: (cell, point) => this.drawApply(cell, point) },
  ]);
  node = card("Trade-off", [this.about], this.box, this.table.node);

  /** @param {(point: number) => void} apply */
  constructor(apply) {
    this.apply = apply;
    this.node.hidden = true;
  }

  /**
   * @param {HTMLElement} cell
   * @param {CurvePoint} point
   */
  drawApply(cell, point) {
    const button = /** @type {HTMLButtonElement} */ (
      cell.firstElementChild ?? cell.appendChild(el("button", { class: "small" }, "Use"))
    );
    button.setAttribute("aria-label", `Apply the point at ${ps(point.delay)} ps`);
    button.disabled = !this.mayApply;
    button.onclick = () => this.apply(this.points.indexOf(point));
  }

  /**
   * @param {CurvePoint[]} points the fastest first
   * @param {boolean} mayApply
   */
  show(points, mayApply) {
    Object.assign(this, { points, mayApply });
    this.node.hidden = points.length === 0;
    this.table.show(points);
    if (points.length > 0 && JSON.stringify(points) !== this.drawn) {
      this.drawn = JSON.stringify(points);
      this.draw(points);
    }
  }

  /** @param {CurvePoint[]} points */
  draw(points) {
    const corners = [...new Set(points.map((point) => point.corner))].sort();
    const cost = points[0].energy === null ? "Cell area" : "Energy (fJ a cycle)";
    const style = (/** @type {number} */ index) => STYLES[index % STYLES.length];
    const series = corners.map((_, index) => {
      const stroke = () => colour(style(index).name);
      return {
        stroke,
        width: 2,
        dash: style(index).dash,
        spanGaps: true,
        points: { show: true, size: 8, fill: stroke },
      };
    });
    const values = (/** @type {unknown} */ _, /** @type {number[]} */ ticks) => ticks.map(brief);
    this.leave();
    this.chart = new Chart(`${cost} against delay`, {
      series: [{}, ...series],
      axes: [axis({ size: 26, values }), axis({ size: fitLabels, values })],
      scales: { x: { time: false, range: padded }, y: { range: padded } },
      cursor: { show: false },
    });
    const curves = corners.map((corner) =>
      points.map((point) => (point.corner === corner ? (point.energy ?? point.area) : null)),
    );
    this.chart.plot.setData([points.map((point) => point.delay), ...curves]);
    this.box.replaceChildren(this.chart.node);
    const keys = corners.length > 1 ? corners.map((corner, index) => `; ${corner} ${style(index).words}`) : [];
    setText(this.about, `${cost} against delay (ps)${keys.join("")}`);
  }

  leave() {
    this.chart?.leave();
  }
}
