import { card, el, resize, setText, showPairs } from "./dom.js";
import { brief, clock, counted, fixed, NOTHING } from "./format.js";
import { Table } from "./table.js";

/** @typedef {{title: string, before: number | null, after: number | null, places: number, relative: boolean}} Line */

/** @type {[string, (figures: JobFigures) => number | null, number, boolean][]} */
const LINES = [
  ["Setup slack (ps)", (figures) => figures.setup.worst_slack, 1, false],
  ["Setup TNS (ps)", (figures) => figures.setup.tns, 1, false],
  ["Setup violations", (figures) => figures.setup.violations, 0, false],
  ["Hold slack (ps)", (figures) => figures.hold.worst_slack, 1, false],
  ["Hold violations", (figures) => figures.hold.violations, 0, false],
  ["Wire length (µm)", (figures) => figures.half_perimeter, 0, true],
  ["Cell area", (figures) => figures.area, 1, true],
];

/** @param {Line} line */
function change({ before, after, places, relative }) {
  if (before === null || after === null || before === after) {
    return NOTHING;
  }
  const sign = after > before ? "+" : "";
  return relative && before > 0
    ? `${sign}${fixed((100 * (after - before)) / before, 2)}%`
    : `${sign}${fixed(after - before, places)}`;
}

/** The session's last proposal, whoever asked for it. */
export class ProposalCard {
  /** @type {Table<Line>} */
  table = new Table([
    { title: "Figure", text: (line) => line.title },
    { title: "Before", kind: "number", text: (line) => fixed(line.before, line.places) },
    { title: "After", kind: "number", text: (line) => fixed(line.after, line.places) },
    { title: "Change", kind: "number", text: change },
  ]);
  about = el("p", { class: "grow", role: "status" });
  own = el("dl", { class: "fields" });
  notes = el("div", { class: "stack" });
  name = "";
  /** The proposal that this page has applied. */
  applied = "";
  appliedPoint = /** @type {number | null} */ (null);
  /** Whether the design is as the job found it. */
  isFresh = false;

  /** @param {(proposal: string) => void} apply */
  constructor(apply) {
    this.apply = el("button", { class: "primary", click: () => apply(this.name) }, "Apply");
    const own = el("details", {}, el("summary", {}, "The method's own figures"), this.own);
    this.node = card(
      "Proposal",
      [],
      el("div", { class: "row" }, this.about, this.apply),
      this.notes,
      this.table.node,
      own,
    );
    this.node.hidden = true;
  }

  /**
   * @param {Offer | null} offer
   * @param {number} revision the session's
   */
  show(offer, revision) {
    this.node.hidden = !offer;
    if (!offer) {
      return;
    }
    const { proposal, edits, time } = offer;
    this.name = proposal.proposal ?? "";
    const applied = proposal.applied || this.name === this.applied;
    const stale = revision > proposal.revision;
    this.isFresh = !applied && !stale;
    const done = proposal.applied || this.appliedPoint === null ? "Applied." : "A point of its curve was applied.";
    const outcome = applied ? done : stale && edits ? "The design has been edited since, so run the job again." : "";
    setText(
      this.about,
      `${proposal.method} proposed ${counted(edits, "edit")} for revision ${proposal.revision} at ${clock(time / 1000)}. ${outcome}`,
    );
    this.apply.disabled = !this.isFresh || edits === 0;
    this.table.show(
      LINES.map(([title, of, places, relative]) => ({
        title,
        before: of(proposal.before),
        after: of(proposal.after),
        places,
        relative,
      })).filter((line) => line.after !== null),
    );
    showPairs(
      this.own,
      Object.entries(proposal.figures).map(([name, value]) => [
        name.replaceAll("_", " "),
        value === null ? NOTHING : brief(value),
      ]),
    );
    resize(this.notes, proposal.notes.length, () => el("p", { class: "notice" })).forEach((note, index) =>
      setText(note, proposal.notes[index]),
    );
  }
}
