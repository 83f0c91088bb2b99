import { attempt, request } from "./api.js";
import { el, setText } from "./dom.js";
import { linkTo } from "./place.js";

const REASONS = {
  LIVE: "",
  JOB: "A job is running. The views go on when it ends.",
  ASLEEP: "This session was idle, and has been put away. Its next request brings it back.",
  UNAVAILABLE: "This session could not be restored.",
  CLOSED: "No session of this name is open.",
  BUSY: "The session is busy or on its way to another server, so the views are stale.",
};

/** A short job would only make the page jump. */
const QUIET_JOB_MS = 1000;

/** Says why a session's views stand still. */
export class Notice {
  text = el("span", { class: "grow" });
  error = el("p", { class: "error" });
  job = el("a", {}, "Follow the job");
  /** @type {Frame["state"]} */
  state = "LIVE";
  since = 0;
  slow = false;
  waking = false;
  showsJobs = false;

  /** @param {string} session */
  constructor(session) {
    this.wake = el(
      "button",
      { class: "small", click: () => attempt(this.error, () => request(session, [])) },
      "Bring it back",
    );
    this.node = el(
      "div",
      { class: "notice row", role: "status", hidden: true },
      this.text,
      this.job,
      this.wake,
      this.error,
    );
  }

  /**
   * @param {Frame} frame
   * @param {boolean} showsJobs whether the tab says so itself
   */
  show({ state }, showsJobs) {
    if (state !== this.state) {
      this.since = performance.now();
      this.waking &&= state === "ASLEEP";
      setText(this.error, "");
    }
    this.state = state;
    this.showsJobs = showsJobs;
    this.job.href = linkTo({ tab: "jobs" });
    this.update();
  }

  /** @param {boolean} slow whether a frame is overdue */
  showDelay(slow) {
    if (slow !== this.slow) {
      this.slow = slow;
      this.update();
    }
  }

  update() {
    const state = this.slow ? "BUSY" : this.state;
    const quiet = state === "JOB" && (this.showsJobs || performance.now() - this.since < QUIET_JOB_MS);
    setText(this.text, this.waking ? "Bringing the session back into memory." : REASONS[state]);
    this.node.hidden = state === "LIVE" || quiet;
    this.job.hidden = state !== "JOB";
    this.wake.hidden = state !== "UNAVAILABLE" && (state !== "ASLEEP" || this.waking);
  }
}
