import { DelayBar } from "./delay-bar.js";
import { card, el, form, setText, showPairs } from "./dom.js";
import { fails, fixed, instanceOf, ps } from "./format.js";
import { go, here, linkTo } from "./place.js";
import { Table } from "./table.js";

/**
 * The stages, each as a cell's delay or a wire's. All that comes before the startpoint is its delay.
 * @param {Path} path
 * @returns {Step[]}
 */
function stepsOf({ stages }) {
  const most = Math.max(1e-9, ...stages.slice(1).map((stage) => Math.abs(stage.delay)));
  return stages.map((stage, index) =>
    index === 0
      ? { ...stage, delay: stage.arrival, kind: "clock", share: 0 }
      : { ...stage, kind: stage.load === null ? "wire" : "cell", share: Math.abs(stage.delay) / most },
  );
}

/**
 * @param {HTMLElement} cell
 * @param {Step} step
 */
function drawShare(cell, step) {
  const bar = /** @type {HTMLElement} */ (cell.firstElementChild ?? cell.appendChild(el("span")));
  bar.className = `share ${step.kind}`;
  bar.style.width = `${100 * step.share}%`;
  bar.hidden = step.share === 0;
}

/**
 * @param {Path} path
 * @param {Step[]} steps
 * @returns {[string, string, boolean?][]}
 */
function summaryOf(path, steps) {
  const sum = (/** @type {string} */ kind) =>
    steps.reduce((total, step) => total + (step.kind === kind ? step.delay : 0), 0);
  /** @type {[string, string | null | undefined][]} */
  const facts = [
    ["Check", path.kind.replaceAll("_", " ")],
    ["Corner", path.corner],
    ["Launch clock", path.launch_clock],
    ["Capture clock", path.capture_clock],
    ["Exception", path.exception?.replaceAll("_", " ")],
    ["Launch (ps)", ps(sum("clock"))],
    [`${steps.filter((step) => step.kind === "cell").length} cells (ps)`, ps(sum("cell"))],
    ["Wires (ps)", ps(sum("wire"))],
    ["Arrival (ps)", ps(path.arrival)],
    [path.kind === "output" ? "Output delay (ps)" : "Library margin (ps)", ps(path.margin)],
    ["Uncertainty (ps)", path.uncertainty ? ps(path.uncertainty) : null],
    ["Common path credit (ps)", path.credit ? ps(path.credit) : null],
    ["Borrowed (ps)", path.borrowed ? ps(path.borrowed) : null],
    ["Required (ps)", ps(path.required)],
  ];
  return [
    .../** @type {[string, string][]} */ (facts.filter(([, value]) => value)),
    ["Slack (ps)", ps(path.slack), fails(path.slack)],
  ];
}

/** The worst path to an endpoint, or of all, stage by stage. */
export class PathTab {
  to = el("input", {
    class: "grow name",
    id: "path-to",
    maxlength: "2000",
    placeholder: "The worst of all, or an endpoint, instance or clock",
  });
  worst = el("a", {}, "Worst of all");
  onDie = el("a", {}, "Show on the die");
  error = el("p", { class: "error", role: "alert" });
  ends = el("p", { class: "name" });
  bar = new DelayBar();
  summary = el("dl", { class: "fields" });

  /** @type {Table<Step>} */
  table = new Table([
    {
      title: "Pin",
      kind: "name",
      text: (step) => step.pin,
      link: (step) => linkTo({ tab: "die", cell: step.cell === null ? step.pin : instanceOf(step.pin) }),
    },
    { title: "Cell", kind: "name", text: (step) => step.cell ?? "port" },
    { title: "Edge", kind: "tight", text: (step) => (step.edge === "rise" ? "↑ rise" : "↓ fall") },
    { title: "Load (fF)", kind: "number", text: (step) => (step.load === null ? "" : fixed(step.load, 2)) },
    { title: "Slew (ps)", kind: "number", text: (step) => ps(step.slew) },
    { title: "Delay (ps)", kind: "number", text: (step) => (step.kind === "clock" ? "" : ps(step.delay)) },
    { title: "Share", kind: "shares", draw: drawShare },
    { title: "Arrival (ps)", kind: "number", text: (step) => ps(step.arrival) },
  ]);

  keys = [
    el("span", { class: "key clock" }, "Clock or input delay"),
    el("span", { class: "key" }, "Cell"),
    el("span", { class: "key wire" }, "Wire"),
    el("span", { class: "key late" }, "Violation"),
  ];
  found = el(
    "div",
    { class: "stack", hidden: true },
    card("Delay (ps)", this.keys, this.ends, this.bar.node),
    el("div", { class: "split" }, card("Stages", [], this.table.node), card("Summary", [], this.summary)),
  );
  node = el(
    "div",
    { class: "stack" },
    form(
      "row",
      () => go({ pin: this.to.value.trim() || null }),
      el("label", { for: "path-to" }, "Path to"),
      this.to,
      el("button", {}, "Show"),
      this.worst,
      this.onDie,
    ),
    this.error,
    this.found,
  );

  constructor() {
    for (const type of ["pointerover", "focusin"]) {
      this.table.body.addEventListener(type, ({ target }) =>
        this.bar.light(/** @type {Element} */ (target).closest("tr")?.sectionRowIndex ?? -1),
      );
    }
    this.table.body.addEventListener("pointerleave", () => this.bar.light(-1));
  }

  /** @param {Place} place */
  moveTo({ pin }) {
    this.to.value = pin ?? "";
    this.worst.hidden = pin === null;
    this.worst.href = linkTo({ pin: null });
    this.onDie.href = linkTo({ tab: "die", cell: null });
  }

  wants() {
    return { path: { to: here().pin } };
  }

  /** @param {Frame} frame */
  show({ picture }) {
    if (!picture) {
      return;
    }
    const path = picture.path?.timing;
    this.found.hidden = !path;
    setText(
      this.error,
      path
        ? ""
        : (picture.problem ?? "There is no such timed path. The operation `check` says why a pin has no slack."),
    );
    if (path) {
      const steps = stepsOf(path);
      setText(this.ends, `${steps[0].pin} → ${steps[steps.length - 1].pin}`);
      this.bar.show(path, steps);
      this.table.show(steps);
      showPairs(this.summary, summaryOf(path, steps));
    }
  }
}
