import { card, chooser, setText } from "./dom.js";
import { brief, clock, counted, NOTHING } from "./format.js";
import { Table } from "./table.js";

const LONGEST_OP = 90;
const LISTS = ["Requests", "Rejections", "Warnings"];

/** @param {Entry} entry */
function describe({ first, ops }) {
  if (!first) {
    return ops ? counted(ops, "operation") : NOTHING;
  }
  const words = Object.values(first)
    .filter((value) => value !== null)
    .map((value) =>
      typeof value === "number" ? brief(value) : typeof value === "string" ? value : JSON.stringify(value),
    )
    .join(" ");
  return `${words.length > LONGEST_OP ? `${words.slice(0, LONGEST_OP)}…` : words}${ops > 1 ? ` (+${ops - 1})` : ""}`;
}

/** @type {import("./table.js").Column<Entry>[]} */
const WHEN = [
  { title: "Time", kind: "tight muted", text: (entry) => (entry.time ? clock(entry.time / 1000) : "At load") },
  { title: "Revision", kind: "number tight", text: (entry) => `${entry.revision ?? NOTHING}` },
];

/** @type {import("./table.js").Column<Entry>} */
const REQUEST = {
  title: "Request",
  kind: "name",
  text: (entry) => `${entry.id === null ? "" : `${entry.id}: `}${describe(entry)}`,
};

/** The latest requests, rejections and warnings, the newest first. */
export class ActivityCard {
  /** @type {Table<Entry>[]} */
  tables = [
    new Table(
      [
        ...WHEN,
        REQUEST,
        {
          title: "Slack changes",
          kind: "number",
          text: (entry) => entry.code ?? `${entry.changes}`,
          bad: (entry) => entry.code !== null,
        },
      ],
      "list",
    ),
    new Table([...WHEN, REQUEST, { title: "Why", text: (entry) => `${entry.message} (${entry.code})` }], "list"),
    new Table([...WHEN, { title: "Warning", text: (entry) => entry.message ?? "" }], "list"),
  ];
  lists = chooser("List", LISTS, (index) => this.choose(index));
  node = card("Activity", [this.lists.node], ...this.tables.map((table) => table.node));
  /** @type {string[]} */
  fromLoading = [];

  constructor() {
    this.choose(0);
  }

  /** @param {number} chosen */
  choose(chosen) {
    this.lists.show(chosen);
    this.tables.forEach((table, index) => (table.node.hidden = index !== chosen));
  }

  /** @param {Frame} frame */
  show({ activity, picture }) {
    this.fromLoading = picture?.warnings ?? this.fromLoading;
    if (activity) {
      const blank = { time: 0, id: null, revision: null, first: null, ops: 0, changes: null, code: null };
      const warnings = [...activity.warnings, ...this.fromLoading.map((message) => ({ ...blank, message }))];
      [activity.requests, activity.rejections, warnings].forEach((entries, index) => {
        this.tables[index].show(entries, `No ${LISTS[index].toLowerCase()} since this server took the session.`);
        setText(
          this.lists.buttons[index],
          index > 0 && entries.length ? `${LISTS[index]} (${entries.length})` : LISTS[index],
        );
      });
    }
  }
}
