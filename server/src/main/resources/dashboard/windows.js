import { attempt, request } from "./api.js";
import { card, el, form, resize, setText } from "./dom.js";
import { brief, roundUp } from "./format.js";
import { Table } from "./table.js";
import { WindowBars } from "./window-bars.js";

const MOST_PINS = 24;
const VALUES = {
  "01": "01: rises",
  10: "10: falls",
  "00": "00: stays low",
  11: "11: stays high",
  "0x": "0x",
  "1x": "1x",
  x0: "x0",
  x1: "x1",
};

/**
 * @param {number[]} times
 * @returns {TimeAxis}
 */
function axisFor(times) {
  const [least, most] = [Math.min(0, ...times), Math.max(1, ...times)];
  const step = roundUp((most - least) / 10);
  const [start, end] = [step * Math.floor(least / step), step * Math.ceil(most / step)];
  return { start, end, step, percent: (time) => `${(100 * (time - start)) / (end - start)}%` };
}

/** Arrival windows as bars, which shrink as values are assigned. */
export class WindowsTab {
  /** @type {string[]} */
  pins = [];
  /** @type {Map<string, WindowBars>} */
  bars = new Map();
  list = el("div", { class: "stack" });
  ticks = el("div", { class: "axis" });
  pin = el("input", {
    class: "name",
    required: true,
    maxlength: "2000",
    placeholder: "instance/pin",
    "aria-label": "Pin to show",
  });
  target = el("input", {
    class: "wide name",
    required: true,
    placeholder: "instance/pin",
    "aria-label": "Pin to assign",
  });
  value = el(
    "select",
    { class: "grow", "aria-label": "Value" },
    ...Object.entries(VALUES)
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([value, text]) => el("option", { value, selected: value === "01" }, text)),
  );
  error = el("p", { class: "error", role: "alert" });
  count = el("span", { class: "muted" });
  unrefined = el(
    "p",
    { class: "muted", hidden: true },
    "These windows are static. Open the session with analysis=itr to narrow them by logic values.",
  );
  assign = form(
    "row",
    () => this.send({ op: "assign", pin: this.target.value.trim(), value: this.value.value }),
    this.target,
    this.value,
    el("button", {}, "Assign"),
  );

  /** @type {Table<[string, string]>} */
  values = new Table([
    { title: "Pin", kind: "name", text: ([pin]) => pin },
    { title: "Value", kind: "name tight", text: ([, value]) => value },
    { title: "", kind: "tight", draw: (cell, [pin]) => this.drawWithdraw(cell, pin) },
  ]);

  /**
   * @param {string} session
   * @param {() => void} hurry
   */
  constructor(session, hurry) {
    this.session = session;
    this.hurry = hurry;
    const keys = [
      el("span", { class: "key" }, "Now"),
      el("span", { class: "key earlier" }, "Before"),
      el("span", { class: "key required" }, "Required"),
    ];
    const add = form(
      "row",
      () => this.choose([...this.pins, this.pin.value.trim()].slice(-MOST_PINS)),
      this.pin,
      el("button", {}, "Add"),
    );
    const axis = el(
      "div",
      { class: "window" },
      el("span"),
      this.ticks,
      el("span", { class: "number muted" }, "Early to late (width)"),
    );
    this.node = el(
      "div",
      { class: "split" },
      card("Arrival windows (ps)", [...keys, add], axis, this.list),
      card("Assigned values", [this.count], this.unrefined, this.assign, this.error, this.values.node),
    );
  }

  /** @param {string[]} pins */
  choose(pins) {
    this.pins = [...new Set(pins)];
    this.pin.value = "";
    this.hurry();
  }

  /** @param {object} op */
  send(op) {
    return attempt(this.error, () => request(this.session, [op]));
  }

  /**
   * @param {HTMLElement} cell
   * @param {string} pin
   */
  drawWithdraw(cell, pin) {
    const button = /** @type {HTMLElement} */ (
      cell.firstElementChild ?? cell.appendChild(el("button", { class: "small" }, "Withdraw"))
    );
    button.setAttribute("aria-label", `Withdraw the value of ${pin}`);
    button.onclick = () => this.send({ op: "unassign", pin });
  }

  wants() {
    return { windows: this.pins };
  }

  /** @param {Frame} frame */
  show({ picture }) {
    const windows = picture?.windows;
    if (!windows) {
      return;
    }
    // The server's choice of the worst endpoints is kept, or each value would bring others.
    this.pins = this.pins.length
      ? this.pins
      : windows.pins.filter((window) => !window.watched).map((window) => window.pin);
    const before = this.bars;
    this.bars = new Map(
      windows.pins.map(({ pin }) => [
        pin,
        before.get(pin) ?? new WindowBars(pin, () => this.choose(this.pins.filter((other) => other !== pin))),
      ]),
    );
    const bars = [...this.bars.values()];
    if (
      bars.length !== this.list.children.length ||
      bars.some((bar, index) => bar.node !== this.list.children[index])
    ) {
      this.list.replaceChildren(...bars.map((bar) => bar.node));
    }
    windows.pins.forEach((window, index) => bars[index].note(window));
    const axis = axisFor(bars.flatMap((bar) => bar.times()));
    bars.forEach((bar) => bar.draw(axis));
    resize(this.ticks, Math.round((axis.end - axis.start) / axis.step) + 1, () => el("span")).forEach((tick, index) => {
      tick.style.left = axis.percent(axis.start + index * axis.step);
      setText(tick, brief(axis.start + index * axis.step));
    });
    this.showValues(windows);
  }

  /** @param {Windows} windows */
  showValues({ refined, assigned, values }) {
    const listed = Object.entries(values);
    this.unrefined.hidden = refined;
    this.assign.hidden = !refined;
    setText(this.count, !refined ? "" : assigned > listed.length ? `${listed.length} of ${assigned}` : `${assigned}`);
    this.values.show(listed, refined ? "No pin has a value yet." : "");
  }
}
