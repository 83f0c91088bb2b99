import { ActivityCard } from "./activity.js";
import { card, el } from "./dom.js";
import { EndpointsCard } from "./endpoints.js";
import { fails, ps } from "./format.js";
import { HistogramCard } from "./histogram.js";
import { Table } from "./table.js";
import { TrendCard } from "./trend.js";

/** A session at a glance. */
export class OverviewTab {
  trends = [new TrendCard("Worst slack (ps)", "setup", "hold"), new TrendCard("TNS (ps)", "setup_tns", "hold_tns")];
  histogram = new HistogramCard();
  activity = new ActivityCard();
  charts = [...this.trends, this.histogram].map((part) => part.chart);

  /** @type {Table<Corner>} */
  corners = new Table([
    { title: "Corner", text: (corner) => corner.name },
    {
      title: "Setup slack (ps)",
      kind: "number",
      text: (corner) => ps(corner.setup.worst_slack),
      bad: (corner) => fails(corner.setup.worst_slack),
    },
    { title: "Setup TNS (ps)", kind: "number", text: (corner) => ps(corner.setup.tns) },
    {
      title: "Hold slack (ps)",
      kind: "number",
      text: (corner) => ps(corner.hold.worst_slack),
      bad: (corner) => fails(corner.hold.worst_slack),
    },
    { title: "Hold TNS (ps)", kind: "number", text: (corner) => ps(corner.hold.tns) },
  ]);
  cornersCard = card("Corners", [], this.corners.node);

  /** @param {() => void} hurry */
  constructor(hurry) {
    this.endpoints = new EndpointsCard(hurry);
    this.cornersCard.hidden = true;
    this.node = el(
      "div",
      { class: "stack" },
      el("div", { class: "halves" }, ...this.trends.map((trend) => trend.node), this.histogram.node),
      el("div", { class: "halves" }, this.endpoints.node, this.activity.node),
      this.cornersCard,
    );
  }

  wants() {
    return { activity: true, endpoints: this.endpoints.wants() };
  }

  /** @param {Frame} frame */
  show(frame) {
    const picture = frame.picture;
    this.activity.show(frame);
    if (picture?.histogram && picture.endpoints) {
      this.histogram.show(picture.histogram);
      this.endpoints.show(picture.endpoints);
      this.corners.show(picture.corners);
      this.cornersCard.hidden = picture.corners.length === 0;
    }
  }

  /** @param {Overview} overview */
  showOverview(overview) {
    this.trends.forEach((trend) => trend.show(overview));
  }

  repaint() {
    this.charts.forEach((chart) => chart.repaint());
  }

  leave() {
    this.charts.forEach((chart) => chart.leave());
  }
}
