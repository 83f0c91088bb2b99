import { attempt, download, request } from "./api.js";
import { CurveCard } from "./curve.js";
import { card, el, setText, showPairs } from "./dom.js";
import { JobForm } from "./job-form.js";
import { ProposalCard } from "./proposal.js";

/** Starts jobs, follows and cancels anyone's, and applies the last proposal. */
export class JobsTab {
  /** The id of the job that this page waits for. */
  ours = /** @type {string | null} */ (null);
  /** @type {Progress | null} */
  step = null;
  busy = false;
  revision = 0;
  stil = "";

  error = el("p", { class: "error", role: "alert" });
  form = new JobForm((op) => this.run(op));
  proposal = new ProposalCard((name) => this.apply(name));
  curve = new CurveCard((point) => this.apply(this.proposal.name, point));
  stage = el("p");
  bar = el("progress", { "aria-label": "Progress" });
  running = card("Running", [el("button", { click: () => this.cancel() }, "Cancel")], this.stage, this.bar);
  counts = el("dl", { class: "fields" });
  tests = card(
    "Tests",
    [el("button", { click: () => download(`${this.session}.stil`, this.stil) }, "Download STIL")],
    this.counts,
  );
  idle = el(
    "p",
    { class: "card empty" },
    "A job only proposes. Its figures before and after appear here, to apply or to leave.",
  );

  /** @param {string} session */
  constructor(session) {
    this.session = session;
    this.running.hidden = this.tests.hidden = true;
    this.node = el(
      "div",
      { class: "split reverse" },
      card("Start a job", [], this.form.node),
      el(
        "div",
        { class: "stack" },
        this.error,
        this.running,
        this.tests,
        this.curve.node,
        this.proposal.node,
        this.idle,
      ),
    );
  }

  wants() {
    return { methods: true };
  }

  /** @param {any} op */
  async run(op) {
    const id = `dashboard-${Math.random().toString(36).slice(2, 8)}`;
    this.ours = id;
    this.tests.hidden = true;
    this.showJob();
    await attempt(this.error, async () => {
      const [result] = (await request(this.session, [op], { id })).results;
      if (op.op === "generate_tests") {
        this.stil = result.stil;
        this.tests.hidden = false;
        showPairs(this.counts, [
          ["Detected", `${result.detected}`],
          ["Undetectable", `${result.undetectable}`],
          ["Aborted", `${result.aborted}`],
        ]);
      }
    });
    this.ours = null;
    this.showJob();
  }

  /** By its id, so that a job that waits behind it is spared. */
  cancel() {
    const job = this.step ? this.step.id : this.ours;
    return request(this.session, [job === null ? { op: "cancel" } : { op: "cancel", job }]).catch((failure) =>
      setText(this.error, failure.message),
    );
  }

  /**
   * @param {string} proposal
   * @param {number | null} point of its curve, in place of its own edits
   */
  apply(proposal, point = null) {
    return attempt(this.error, async () => {
      // Another frame may come before the answer, and must not call the proposal stale.
      Object.assign(this.proposal, { applied: proposal, appliedPoint: point });
      await request(this.session, [{ op: "apply", proposal, point }]).catch((failure) => {
        this.proposal.applied = "";
        throw failure;
      });
    });
  }

  /** @param {Frame} frame */
  show({ state, job, offer, picture }) {
    if (picture?.methods) {
      this.revision = picture.revision;
      this.form.offer(picture.methods);
    }
    this.step = job;
    this.busy = state === "JOB";
    this.proposal.show(this.busy ? null : offer, this.revision);
    this.curve.show((this.busy ? job?.points : offer?.proposal.points) ?? [], !this.busy && this.proposal.isFresh);
    this.showJob();
  }

  repaint() {
    this.curve.chart?.repaint();
  }

  leave() {
    this.curve.leave();
  }

  showJob() {
    const { step } = this;
    const running = this.busy || this.ours !== null;
    this.running.hidden = !running;
    this.idle.hidden = running || !this.proposal.node.hidden || !this.tests.hidden;
    this.form.start.disabled = running || this.form.methods.length === 0;
    setText(
      this.stage,
      step
        ? `${step.id === null || step.id === this.ours ? "" : `${step.id}: `}${step.stage}, ${step.done} of ${step.total}`
        : "Starting",
    );
    if (step && step.total > 0) {
      Object.assign(this.bar, { max: step.total, value: step.done });
    } else {
      this.bar.removeAttribute("value");
    }
  }
}
