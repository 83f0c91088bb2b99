import { el } from "./dom.js";
import { fails, ps, rate } from "./format.js";
import { linkTo } from "./place.js";
import { Table } from "./table.js";

const SVG = "http://www.w3.org/2000/svg";

/**
 * @param {HTMLElement} cell
 * @param {Row} row
 */
function drawSpark(cell, row) {
  if (!cell.firstChild) {
    const picture = document.createElementNS(SVG, "svg");
    picture.setAttribute("class", "spark");
    picture.setAttribute("aria-hidden", "true");
    picture.append(document.createElementNS(SVG, "polyline"));
    cell.append(picture);
  }
  const known = /** @type {number[]} */ (row.recent.filter((slack) => slack !== null));
  const slacks = known.length === 1 ? [...known, ...known] : known;
  const [least, most] = [Math.min(...slacks), Math.max(...slacks)];
  const points = slacks.map(
    (slack, index) =>
      `${(120 * index) / (slacks.length - 1)},${most > least ? 22 - (20 * (slack - least)) / (most - least) : 12}`,
  );
  cell.querySelector("polyline")?.setAttribute("points", points.join(" "));
}

/**
 * @param {"setup" | "hold"} check
 * @param {string} title
 * @returns {import("./table.js").Column<Row>[]}
 */
function checkColumns(check, title) {
  const bad = (/** @type {Row} */ row) => fails(row[check].worst_slack);
  return [
    { title: `${title} slack (ps)`, kind: "number", text: (row) => ps(row[check].worst_slack), bad },
    { title: `${title} TNS (ps)`, kind: "number", text: (row) => ps(row[check].tns), bad },
    { title: "Violations", kind: "number", text: (row) => `${row[check].violations}`, bad },
  ];
}

/** The first screen: every session of the cluster. */
export class SessionsPage {
  session = null;

  /** @type {Table<Row>} */
  table = new Table(
    [
      { title: "Session", text: (row) => row.session, link: (row) => linkTo({ session: row.session }, {}) },
      { title: "Recent setup slack", kind: "tight", draw: drawSpark },
      ...checkColumns("setup", "Setup"),
      ...checkColumns("hold", "Hold"),
      { title: "Edit rate (rev/s)", kind: "number", text: (row) => rate(row.rate) },
      { title: "Revision", kind: "number", text: (row) => `${row.revision}` },
    ],
    "sessions",
  );

  listing = el("section", { class: "card", hidden: true }, this.table.node);
  hint = el("p", { class: "muted", hidden: true }, "Drop design files on this page to open another.");
  welcome = el(
    "section",
    { class: "card welcome", hidden: true },
    el("h2", {}, "No session is open"),
    el("p", {}, "Drop Liberty, Verilog, SDC, SPEF, SDF, LEF and DEF files on this page, or run"),
    el("code", {}, `slackline run --server ${location.origin} --session NAME FILE...`),
  );
  node = el("div", { class: "stack" }, el("h1", {}, "Sessions"), this.listing, this.hint, this.welcome);

  /** @param {Overview} overview */
  showOverview({ sessions, ready }) {
    this.listing.hidden = this.hint.hidden = sessions.length === 0;
    this.welcome.hidden = sessions.length > 0 || !ready;
    this.table.show(sessions);
  }
}
