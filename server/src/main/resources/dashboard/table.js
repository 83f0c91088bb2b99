import { el, resize, setText } from "./dom.js";

/**
 * @template T
 * @typedef {object} Column
 * @property {string} title
 * @property {string} [kind] the class of its cells
 * @property {(row: T) => string} [text]
 * @property {(row: T) => string | null} [link]
 * @property {(row: T) => boolean} [bad]
 * @property {(cell: HTMLElement, row: T) => void} [draw] for a cell that is not text
 */

/**
 * A table that is updated in place.
 * @template T
 */
export class Table {
  /**
   * @param {Column<T>[]} columns
   * @param {string} kind the class of the box that scrolls it
   */
  constructor(columns, kind = "") {
    this.columns = columns;
    this.body = el("tbody");
    const titles = columns.map(({ title, kind }) =>
      el("th", { scope: "col", class: kind?.includes("number") ? "number" : "" }, title),
    );
    this.table = el("table", { hidden: true }, el("thead", {}, el("tr", {}, ...titles)), this.body);
    this.empty = el("p", { class: "empty", hidden: true });
    this.node = el("div", { class: `scroll ${kind}` }, this.table, this.empty);
  }

  /**
   * @param {T[]} rows
   * @param {string} ifNone
   */
  show(rows, ifNone = "") {
    this.table.hidden = rows.length === 0;
    this.empty.hidden = rows.length > 0 || !ifNone;
    setText(this.empty, ifNone);
    const make = () =>
      el(
        "tr",
        {},
        ...this.columns.map((column) => el("td", { class: column.kind ?? "" }, ...(column.link ? [el("a")] : []))),
      );
    resize(this.body, rows.length, make).forEach((line, index) => {
      this.columns.forEach((column, at) => fill(/** @type {HTMLElement} */ (line.children[at]), column, rows[index]));
    });
  }
}

/**
 * @template T
 * @param {HTMLElement} cell
 * @param {Column<T>} column
 * @param {T} row
 */
function fill(cell, column, row) {
  const holder = column.link ? cell.children[0] : cell;
  const link = column.link?.(row) ?? null;
  if (link === null) {
    holder.removeAttribute("href");
  } else if (holder.getAttribute("href") !== link) {
    holder.setAttribute("href", link);
  }
  if (column.text) {
    setText(holder, column.text(row));
  }
  column.draw?.(cell, row);
  cell.classList.toggle("bad", column.bad?.(row) ?? false);
}
