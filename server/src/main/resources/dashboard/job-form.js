import { el, form, setText } from "./dom.js";

/** Test generation is no method of `optimize`, but starts the same way. */
const GENERATE_TESTS = {
  name: "generate_tests",
  summary: "Looks for crosstalk delay tests, and changes nothing.",
  options: [
    { name: "random_targets", default: 20, expected: "a count", help: "How many pairs of nets to draw." },
    { name: "backtracks", default: 1000, expected: "a count", help: "How many each target may take." },
    { name: "seed", default: 1, expected: "a whole number", help: "The same seed gives the same result." },
  ],
};

/**
 * A field that suits an option's default, and how to read it. Lists and objects are typed as JSON.
 * @param {JobOption} option
 * @returns {{input: HTMLInputElement, read: () => unknown}}
 */
function fieldFor({ name, default: usual, expected }) {
  const input = el("input", { id: `option-${name}`, title: expected });
  if (typeof usual === "boolean") {
    return { input: Object.assign(input, { type: "checkbox", checked: usual }), read: () => input.checked };
  }
  input.placeholder = typeof usual === "string" ? usual : JSON.stringify(usual);
  const read = () => {
    const text = input.value.trim();
    try {
      return !text ? usual : typeof usual === "string" ? text : JSON.parse(text);
    } catch {
      // The server says what it expected instead.
      return Array.isArray(usual) ? text.split(/[\s,]+/) : text;
    }
  };
  return { input, read };
}

/** Chooses a method and its options. Both lists are the server's. */
export class JobForm {
  /** @type {JobMethod[]} */
  methods = [];
  /** @type {{option: JobOption, read: () => unknown}[]} */
  fields = [];
  method = el("select", { id: "job-method", class: "grow", change: () => this.showOptions() });
  summary = el("p", { class: "muted" });
  options = el("div", { class: "fields" });
  start = el("button", { class: "primary", disabled: true }, "Start");

  /** @param {(op: object) => void} run */
  constructor(run) {
    const choice = el("div", { class: "row" }, el("label", { for: "job-method" }, "Method"), this.method, this.start);
    this.node = form("stack", () => run(this.op()), choice, this.summary, this.options);
  }

  /** @param {JobMethod[]} methods */
  offer(methods) {
    if (this.methods.length === 0) {
      this.methods = [...methods, GENERATE_TESTS];
      this.method.append(...this.methods.map(({ name }) => el("option", {}, name)));
      this.showOptions();
    }
  }

  showOptions() {
    const { summary, options } = this.methods[this.method.selectedIndex];
    setText(this.summary, summary);
    this.options.replaceChildren();
    this.fields = options.map((option) => {
      const { input, read } = fieldFor(option);
      input.setAttribute("aria-describedby", `${input.id}-help`);
      this.options.append(
        el("label", { for: input.id, class: "name" }, option.name),
        input,
        el("span", { id: `${input.id}-help`, class: "help" }, option.help),
      );
      return { option, read };
    });
  }

  op() {
    const method = this.methods[this.method.selectedIndex];
    const given = this.fields.map(({ option, read }) => /** @type {const} */ ([option, read()]));
    const named = (/** @type {typeof given} */ pairs) =>
      Object.fromEntries(pairs.map(([option, value]) => [option.name, value]));
    return method === GENERATE_TESTS
      ? { op: method.name, stil: true, ...named(given) }
      : { op: "optimize", method: method.name, ...named(given.filter(([option, value]) => value !== option.default)) };
  }
}
