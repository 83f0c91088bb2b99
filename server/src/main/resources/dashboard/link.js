import { askForToken, authorization, socketProtocols } from "./token.js";

const OVERVIEW_MS = 500;
const FRAME_MS = 100;
const STALE_MS = 3000;
const DEAD_MS = 20_000;
const LONGEST_RETRY_MS = 3000;

/** One kind of question, of which at most one is unanswered. */
class Question {
  askedAt = -Infinity;
  dueAt = 0;
  open = false;

  /** @param {number} now */
  isDue(now) {
    return !this.open && now >= this.dueAt;
  }

  /** @param {number} now */
  waited(now) {
    return this.open ? now - this.askedAt : 0;
  }
}

/**
 * The WebSocket. It asks from the browser's own drawing loop, so a slow or hidden tab asks less or not at all.
 */
export class Link {
  /** @type {WebSocket | null} */
  socket = null;
  /** @type {Page | null} */
  page = null;
  /** @type {{page: Page, view: View} | null} */
  looking = null;
  /** @type {Page | null} */
  surveying = null;
  overview = new Question();
  frame = new Question();
  heardAt = 0;
  failures = 0;
  paused = false;
  ready = true;

  /** @param {(status: LinkStatus) => void} report */
  constructor(report) {
    this.report = report;
    const loop = () => {
      requestAnimationFrame(loop);
      this.step();
    };
    requestAnimationFrame(loop);
    this.connect();
  }

  /** @param {Page} page */
  follow(page) {
    this.page = page;
    this.overview.dueAt = 0;
    this.hurry();
  }

  /** For when the user has asked for something else. That is shown even while paused. */
  hurry() {
    this.frame.dueAt = 0;
  }

  async connect() {
    try {
      // A WebSocket that fails does not say why.
      const patience = new AbortController();
      setTimeout(() => patience.abort(), DEAD_MS);
      const probe = await fetch("cluster", { headers: authorization(), signal: patience.signal });
      if (probe.status === 401) {
        await askForToken();
        this.connect();
        return;
      }
    } catch {
      this.retry();
      return;
    }
    const socket = new WebSocket(
      new URL("dashboard/live/socket", location.href).href.replace(/^http/, "ws"),
      socketProtocols(),
    );
    socket.binaryType = "arraybuffer";
    socket.onopen = () => {
      this.socket = socket;
      this.overview = new Question();
      this.frame = new Question();
    };
    socket.onmessage = ({ data }) =>
      typeof data === "string"
        ? this.hearOverview(JSON.parse(data))
        : this.hearFrame(JSON.parse(new TextDecoder().decode(data)));
    socket.onclose = () => this.retry();
  }

  retry() {
    this.socket = null;
    setTimeout(() => this.connect(), Math.min(LONGEST_RETRY_MS, 250 * 2 ** this.failures++));
  }

  step() {
    const now = performance.now();
    const { socket, page } = this;
    if (socket && this.overview.waited(now) > DEAD_MS) {
      // A connection that is cut without a word would take minutes to close.
      socket.onclose = socket.onmessage = null;
      socket.close();
      this.retry();
    } else if (socket && page) {
      this.ask(socket, page, now);
    }
    const silent = !this.socket || this.overview.waited(now) > STALE_MS;
    const state = silent
      ? this.heardAt || this.failures
        ? "stale"
        : "connecting"
      : !this.heardAt
        ? "connecting"
        : this.paused
          ? "paused"
          : "live";
    this.report({ state, ready: this.ready, heardAt: this.heardAt, slow: this.frame.waited(now) > STALE_MS });
  }

  /**
   * @param {WebSocket} socket
   * @param {Page} page
   * @param {number} now
   */
  ask(socket, page, now) {
    if (this.overview.isDue(now) && !(this.paused && this.overview.dueAt > 0)) {
      Object.assign(this.overview, { open: true, askedAt: now, dueAt: now + OVERVIEW_MS });
      this.surveying = page;
      socket.send(JSON.stringify({ trend: page.session }));
    }
    const view = this.frame.isDue(now) && !(this.paused && this.frame.dueAt > 0) && page.view?.();
    if (view) {
      Object.assign(this.frame, { open: true, askedAt: now, dueAt: now + FRAME_MS });
      this.looking = { page, view };
      socket.send(JSON.stringify({ view }));
    }
  }

  /** @param {Overview} overview */
  hearOverview(overview) {
    this.overview.open = false;
    this.heardAt = Date.now();
    this.failures = 0;
    this.ready = overview.ready;
    if (this.surveying === this.page) {
      this.page?.showOverview(overview);
    }
  }

  /** @param {Frame} frame */
  hearFrame(frame) {
    this.frame.open = false;
    if (this.looking && this.looking.page === this.page) {
      this.page.showFrame?.(frame, this.looking.view);
      const die = frame.picture?.die;
      if (die && !this.paused && (die.more || (die.stale > 0 && !die.problem))) {
        this.hurry();
      }
    }
  }
}
