import { el, setText } from "./dom.js";
import { fails, NOTHING, ps, rate } from "./format.js";

const LABELS = [
  "Setup slack (ps)",
  "Setup TNS (ps)",
  "Setup violations",
  "Hold slack (ps)",
  "Hold TNS (ps)",
  "Hold violations",
  "Edit rate (rev/s)",
  "Revision",
];

/** A session's figures. Frames are the fresher source, and the listing stands in while none comes. */
export class Tiles {
  values = LABELS.map(() => el("dd", {}, NOTHING));
  node = el(
    "dl",
    { class: "tiles" },
    ...LABELS.map((label, index) => el("div", {}, el("dt", {}, label), this.values[index])),
  );
  picturedAt = -Infinity;

  /** @param {Figures} picture */
  showPicture(picture) {
    this.picturedAt = performance.now();
    this.show(picture);
  }

  /** @param {Row | undefined} row */
  showRow(row) {
    setText(this.values[6], row ? rate(row.rate) : NOTHING);
    if (row && performance.now() - this.picturedAt > 1500) {
      this.show(row);
    }
  }

  /** @param {Figures} figures */
  show({ setup, hold, revision }) {
    [setup, hold].forEach((summary, check) => {
      [ps(summary.worst_slack), ps(summary.tns), `${summary.violations}`].forEach((text, index) => {
        setText(this.values[3 * check + index], text);
        this.values[3 * check + index].classList.toggle("bad", fails(summary.worst_slack));
      });
    });
    setText(this.values[7], `${revision}`);
  }
}
