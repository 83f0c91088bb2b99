import { attempt, request } from "./api.js";
import { around, DieCanvas } from "./die-canvas.js";
import { numberedColour } from "./die-raster.js";
import { card, chooser, el, form, setText, showPairs } from "./dom.js";
import { brief, fails, fixed, instanceOf, ps, roundUp } from "./format.js";
import { go, here, linkTo } from "./place.js";

const MODELS = ["dp", "cp"];

/** What cells can be coloured by. The server gives values that are the worse the lower, so `sign` turns a temperature or a shift back. With 0 they are the numbers of things. */
const LAYERS = [
  { name: "slack", label: "Slack", unit: "In ps", sign: 1 },
  { name: "supply", label: "Supply", unit: "In mV, against the design's", sign: 1 },
  { name: "temperature", label: "Temperature", unit: "In °C, against the design's", sign: -1 },
  { name: "aging", label: "Aging", unit: "The largest threshold shift, in mV", sign: -1 },
  { name: "dies", label: "Dies", unit: "A colour for each die, and how full it is", sign: 0 },
  { name: "groups", label: "Groups", unit: "Each group's box, and its cells' distance from its line, in µm", sign: -1 },
  { name: "platform", label: "Platform", unit: "Slack in ps. Tiles and spines that are off are dashed", sign: 1 },
];

/** A chosen cell is shown with this many rows about it. */
const ROWS_IN_SIGHT = 30;

/**
 * The slacks at the two ends of the colour ramp. They are round, so that they stay while the slacks move a little.
 * @param {number | null} worst
 * @param {number} arrival of a critical path
 * @returns {Scale}
 */
function scaleFor(worst, arrival) {
  return {
    worst: -roundUp(Math.max(1, -(worst ?? 0)), [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8]),
    easy: roundUp(Math.max(10, 2 * (worst ?? 0), Math.abs(arrival) / 5)),
  };
}

/**
 * The ends of the ramp for a map.
 * @param {number[]} range its least and its greatest value
 * @returns {Scale}
 */
function spanOf([least, most]) {
  return { worst: scaleFor(least, 0).worst, easy: roundUp(Math.max(1, most)) };
}

/** The die, its key, and the chosen cell. */
export class DieTab {
  /** A cell that was picked on the canvas, until the server has told its name. */
  picked = /** @type {number | null} */ (null);
  /** The cell that is in sight already. */
  found = /** @type {string | null} */ (null);
  /** @type {string[]} */
  cellsOnPath = [];
  model = 0;
  partial = true;

  canvas = new DieCanvas(
    (id) => this.pick(id),
    (steps) => this.stepAlongPath(steps),
  );
  absence = el("p", { class: "empty" });
  ticks = [el("span"), el("span", {}, "0"), el("span")];
  ramp = el("div", { class: "stack" }, el("div", { class: "ramp" }), el("div", { class: "ticks" }, ...this.ticks));
  names = el("div", { class: "row" });
  progress = el("span", { class: "muted" });
  path = el("a", { class: "name" });
  name = el("input", {
    class: "grow name",
    maxlength: "2000",
    placeholder: "Click one, or name it",
    "aria-label": "Cell's name",
  });
  facts = el("dl", { class: "fields" });
  why = el("p", { class: "muted" });
  error = el("p", { class: "error", role: "alert" });
  models = chooser("Wire model", ["Unbuffered", "Buffered"], (index) => {
    this.model = index;
    this.models.show(index);
    this.hurry();
  });
  layer = 0;
  layers = chooser(
    "Colour by",
    LAYERS.map(({ label }) => label),
    (index) => {
      this.layer = index;
      this.layers.show(index);
      this.hurry();
    },
  );
  unit = el("p", { class: "muted" });
  move = el("button", { click: () => this.moveChosen() }, "Move there");
  pyramid = el("div", { class: "row", hidden: true }, this.models.node, this.move);

  /**
   * @param {string} session
   * @param {() => void} hurry
   */
  constructor(session, hurry) {
    this.session = session;
    this.hurry = hurry;
    this.canvas.node.append(this.absence);
    const key = (/** @type {string} */ kind, /** @type {string} */ text) => el("span", { class: `key ${kind}` }, text);
    const legend = card(
      "Colour",
      [this.progress],
      this.layers.node,
      this.unit,
      this.ramp,
      this.names,
      el(
        "div",
        { class: "row" },
        key("idle", "No data path"),
        key("route", "Path"),
        key("moved", "Move"),
        key("region", "Best region"),
      ),
    );
    const find = form("row", () => go({ cell: this.name.value.trim() || null }), this.name, el("button", {}, "Find"));
    const help = el(
      "p",
      { class: "muted" },
      "Drag or use the arrows to pan. Scroll, + and − zoom, and 0 shows it all. [ and ] step along the path.",
    );
    const side = el(
      "div",
      { class: "stack" },
      legend,
      card("Path", [], this.path),
      card("Cell", [], find, this.facts, this.why, this.pyramid, this.error),
      help,
    );
    this.node = el("div", { class: "split" }, this.canvas.node, side);
  }

  /** @param {Place} place */
  moveTo({ cell }) {
    this.name.value = cell ?? "";
    this.path.href = linkTo({ tab: "path" });
    setText(this.error, "");
  }

  wants() {
    const { copy, cursor } = this.canvas.cells;
    return {
      path: { to: here().pin },
      die: {
        copy,
        cursor,
        id: this.picked,
        name: here().cell,
        model: MODELS[this.model],
        layer: LAYERS[this.layer].name,
      },
    };
  }

  isPartial() {
    return this.partial;
  }

  /** @param {number | null} id */
  pick(id) {
    this.picked = id;
    if (id === null) {
      go({ cell: null });
    }
    this.hurry();
  }

  /** @param {number} steps */
  stepAlongPath(steps) {
    const at = this.cellsOnPath.indexOf(here().cell ?? "");
    const next = this.cellsOnPath[at < 0 ? 0 : at + steps];
    if (next !== undefined) {
      go({ cell: next });
    }
  }

  moveChosen() {
    const move = this.canvas.overlay.chosen?.region?.move;
    return move && attempt(this.error, () => request(this.session, [move]));
  }

  /**
   * @param {Frame} frame
   * @param {View} asked
   */
  show({ picture }, asked) {
    const die = picture?.die;
    if (!picture || !die) {
      return;
    }
    const path = picture.path?.timing;
    const layer = LAYERS.find(({ name }) => name === asked.die?.layer) ?? LAYERS[0];
    const route = /** @type {Point[]} */ (picture.path?.points.filter((point) => point) ?? []);
    this.canvas.show(die, route, (cells) =>
      layer === LAYERS[0] || layer.name === "platform"
        ? scaleFor(picture[asked.hold ? "hold" : "setup"].worst_slack, path?.arrival ?? 0)
        : layer.sign === 0
          ? { worst: 0, easy: 0, numbered: true }
          : spanOf(cells.range()),
    );
    const scale = this.canvas.scale;
    this.partial = die.more || die.stale > 0;
    setText(this.absence, die.copy ? "" : (die.problem ?? ""));
    setText(this.unit, layer.unit);
    this.ramp.hidden = layer.sign === 0;
    this.names.hidden = die.names.length === 0;
    this.names.replaceChildren(...die.names.map(keyOf));
    setText(this.ticks[0], brief(layer.sign * scale.worst));
    setText(this.ticks[2], `${brief(layer.sign * scale.easy)} or ${layer.sign > 0 ? "more" : "less"}`);
    setText(this.progress, die.more ? "Loading" : die.stale > 0 ? "Catching up" : "");
    this.cellsOnPath = [
      ...new Set(path?.stages.map((stage) => (stage.cell === null ? stage.pin : instanceOf(stage.pin)))),
    ];
    setText(
      this.path,
      path
        ? `${path.stages[0].pin} → ${path.stages[path.stages.length - 1].pin}: ${ps(path.slack)} ps`
        : (picture.problem ?? "No timed path"),
    );
    this.showChosen(die.chosen, die.copy ? die.problem : null);
  }

  /**
   * @param {ChosenCell | null} cell
   * @param {string | null} problem
   */
  showChosen(cell, problem) {
    const { box, region } = cell ?? {};
    if (this.picked !== null) {
      this.picked = null;
      this.found = cell?.name ?? null;
      go({ cell: this.found });
    } else if (cell && box && cell.name !== this.found) {
      this.found = cell.name;
      this.canvas.showPart(around([box, ...(region ? [region.move] : [])], ROWS_IN_SIGHT * (box.height || 1)));
    }
    /** @type {[string, string, boolean?][]} */
    const facts = [];
    if (cell) {
      facts.push(
        ["Cell", cell.cell ?? "port"],
        ["Slack (ps)", ps(cell.slack), fails(cell.slack)],
        ["At (µm)", box ? place(box) : "Not placed"],
      );
    }
    if (cell?.point) {
      const { vdd, vss, temperature } = cell.point;
      facts.push(
        ["Rails (V)", vdd === null ? "Not stated" : `${fixed(vdd, 3)}, ${fixed(vss, 3)}`],
        ["Temperature (°C)", temperature === null ? "Not stated" : fixed(temperature, 1)],
      );
    }
    if (region) {
      facts.push(
        ["Best place (µm)", place(region.move)],
        ["Predicted gain (ps)", ps(region.predicted_slack - region.slack)],
      );
    }
    showPairs(this.facts, facts);
    setText(this.why, problem ?? cell?.problem ?? "");
    this.pyramid.hidden = !cell?.cell;
    this.move.disabled = !region;
  }

  repaint() {
    this.canvas.invalidate(true);
  }

  leave() {
    this.canvas.observer.disconnect();
  }
}

/**
 * @param {Name} name
 * @param {number} number
 */
function keyOf({ label, alert }, number) {
  const key = el("span", { class: alert ? "key numbered over" : "key numbered" }, label);
  key.style.setProperty("--swatch", numberedColour(number));
  return key;
}

/** @param {Point} point */
function place({ x, y }) {
  return `${fixed(x, 2)}, ${fixed(y, 2)}`;
}
