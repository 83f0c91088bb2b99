import { request } from "./api.js";
import { DieTab } from "./die.js";
import { chooser, el } from "./dom.js";
import { JobsTab } from "./jobs.js";
import { Notice } from "./notice.js";
import { OverviewTab } from "./overview.js";
import { PathTab } from "./path.js";
import { go, here, linkTo } from "./place.js";
import { sessionTools } from "./session-tools.js";
import { Tiles } from "./tiles.js";
import { WindowsTab } from "./windows.js";

/** @type {Record<string, {title: string, make: (session: string, hurry: () => void) => Tab}>} */
const TABS = {
  overview: { title: "Overview", make: (_, hurry) => new OverviewTab(hurry) },
  path: { title: "Path", make: () => new PathTab() },
  die: { title: "Die", make: (session, hurry) => new DieTab(session, hurry) },
  windows: { title: "Windows", make: (session, hurry) => new WindowsTab(session, hurry) },
  jobs: { title: "Jobs", make: (session) => new JobsTab(session) },
};

/** One session: its figures, and a tab at a time. A tab keeps its state while another is shown. */
export class SessionPage {
  /** @type {Map<string, Tab>} */
  tabs = new Map();
  /** @type {Tab | null} */
  tab = null;
  /** The view that was last drawn, and its stamp. */
  drawn = { view: "", stamp: "" };
  /** Until the first frame: a user who has just come here wants a session that is put away to be brought back. */
  mayWake = true;
  tiles = new Tiles();
  body = el("div");
  links = Object.entries(TABS).map(([name, { title }]) => ({ name, node: el("a", {}, title) }));
  check = chooser("Check", ["Setup", "Hold"], (index) => go({ check: index ? "hold" : null }));

  /**
   * @param {string} session
   * @param {() => void} hurry
   */
  constructor(session, hurry) {
    this.session = session;
    this.hurry = hurry;
    this.notice = new Notice(session);
    const tabs = el("nav", { class: "tabs", "aria-label": "Views" }, ...this.links.map((link) => link.node));
    this.node = el(
      "div",
      { class: "stack" },
      el("h1", { class: "unseen" }, session),
      this.tiles.node,
      el("div", { class: "row" }, tabs, this.check.node, ...sessionTools(session)),
      this.notice.node,
      this.body,
    );
  }

  /** @param {Place} place */
  moveTo(place) {
    const name = this.links.find((link) => link.name === place.tab)?.name ?? "overview";
    for (const link of this.links) {
      link.node.href = linkTo({ tab: link.name });
      link.node.setAttribute("aria-current", link.name === name ? "page" : "false");
    }
    this.check.show(place.check === "hold" ? 1 : 0);
    const tab = this.tabs.get(name) ?? TABS[name].make(this.session, this.hurry);
    this.tabs.set(name, tab);
    if (tab !== this.tab) {
      this.tab = tab;
      this.body.replaceChildren(tab.node);
    }
    this.drawn.view = "";
    tab.moveTo?.(place);
  }

  /** @returns {View} */
  view() {
    const view = {
      session: this.session,
      hold: here().check === "hold",
      activity: false,
      methods: false,
      ...this.tab?.wants(),
    };
    return { ...view, seen: essence(view) === this.drawn.view && !this.tab?.isPartial?.() ? this.drawn.stamp : null };
  }

  /**
   * @param {Frame} frame
   * @param {View} asked
   */
  showFrame(frame, asked) {
    if (frame.state === "ASLEEP" && this.mayWake) {
      request(this.session, []).catch(() => {}); // The frames that follow say how that went.
      this.notice.waking = true;
    }
    this.mayWake = false;
    this.notice.show(frame, this.tab instanceof JobsTab);
    if (frame.picture) {
      this.tiles.showPicture(frame.picture);
    }
    // An answer to what the user no longer wants is dropped, and asked again.
    if (essence(asked) === essence(this.view())) {
      if (frame.picture && frame.stamp) {
        this.drawn = { view: essence(asked), stamp: frame.stamp };
      }
      this.tab?.show(frame, asked);
    } else {
      this.hurry();
    }
  }

  /** @param {Overview} overview */
  showOverview(overview) {
    this.tiles.showRow(overview.sessions[0]);
    this.tab?.showOverview?.(overview);
  }

  /** @param {boolean} slow */
  showDelay(slow) {
    this.notice.showDelay(slow);
  }

  repaint() {
    this.tabs.forEach((tab) => tab.repaint?.());
  }

  leave() {
    this.tabs.forEach((tab) => tab.leave?.());
  }
}

/**
 * A view, apart from how much of it the page has already.
 * @param {object} view
 */
function essence(view) {
  return JSON.stringify(view, (name, value) => (["seen", "copy", "cursor"].includes(name) ? undefined : value));
}
