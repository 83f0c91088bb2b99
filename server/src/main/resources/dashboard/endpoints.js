import { card, el, setText } from "./dom.js";
import { fails, ps } from "./format.js";
import { linkTo } from "./place.js";
import { Table } from "./table.js";

const USUAL_COUNT = 50;
const MOST_COUNT = 1000;

/** The worst endpoints. The server searches them all, not only those listed. */
export class EndpointsCard {
  count = USUAL_COUNT;
  tally = el("span", { class: "muted" });

  /** @type {Table<PinSlack>} */
  table = new Table(
    [
      { title: "Endpoint", kind: "name", text: (row) => row.pin, link: (row) => linkTo({ tab: "path", pin: row.pin }) },
      { title: "Setup (ps)", kind: "number", text: (row) => ps(row.setup), bad: (row) => fails(row.setup) },
      { title: "Hold (ps)", kind: "number", text: (row) => ps(row.hold), bad: (row) => fails(row.hold) },
    ],
    "list",
  );

  /** @param {() => void} hurry */
  constructor(hurry) {
    this.search = el("input", {
      type: "search",
      maxlength: "500",
      placeholder: "Search, such as alu*/D",
      "aria-label": "Search the endpoints",
      input: hurry,
    });
    const showMore = () => {
      this.count = Math.min(MOST_COUNT, 4 * this.count);
      hurry();
    };
    this.more = el("button", { class: "small", hidden: true, click: showMore }, "More");
    this.node = card("Worst endpoints", [this.tally, this.more, this.search], this.table.node);
  }

  wants() {
    return { search: this.search.value, count: this.count };
  }

  /** @param {Ranking} ranking */
  show({ matches, worst }) {
    setText(this.tally, matches > worst.length ? `${worst.length} of ${matches}` : `${matches}`);
    this.more.hidden = matches === worst.length || this.count === MOST_COUNT;
    this.table.show(
      worst,
      this.search.value.trim() ? "No endpoint's name has that in it." : "No endpoint is constrained. See the warnings.",
    );
  }
}
