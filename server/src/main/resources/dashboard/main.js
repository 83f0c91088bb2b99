import { byId, setText } from "./dom.js";
import { clock } from "./format.js";
import { Link } from "./link.js";
import { acceptFiles } from "./opening.js";
import { here } from "./place.js";
import { SessionPage } from "./session.js";
import { SessionsPage } from "./sessions.js";
import { followTheme } from "./theme.js";

const LABELS = { connecting: "Connecting", live: "Live", paused: "Paused", stale: "Stale" };

/** @type {Page | null} */
let page = null;

/** @param {LinkStatus} status */
function showStatus({ state, ready, heardAt, slow }) {
  const stale = state === "stale";
  let warning = "";
  if (stale) {
    warning = `The server is out of reach${heardAt ? `, and these figures are from ${clock(heardAt / 1000)}` : ""}. Reconnecting.`;
  } else if (!ready) {
    warning = "The server is restoring its sessions, or waiting for Kafka. These figures may be stale.";
  }
  setText(byId("link"), LABELS[state]);
  setText(byId("stale"), warning);
  byId("stale").toggleAttribute("hidden", !warning);
  byId("link").classList.toggle("live", state === "live");
  document.body.classList.toggle("stale", stale);
  page?.showDelay?.(slow && !stale);
}

const link = new Link(showStatus);

function route() {
  const place = here();
  if (!page || page.session !== place.session) {
    page?.leave?.();
    page = place.session === null ? new SessionsPage() : new SessionPage(place.session, () => link.hurry());
    byId("page").replaceChildren(page.node);
    setText(byId("crumb"), place.session ?? "");
    document.title = place.session === null ? "Slackline" : `${place.session} · Slackline`;
  }
  page.moveTo?.(place);
  link.follow(page);
}

followTheme(byId("theme"), () => page?.repaint?.());
acceptFiles(byId("open"));
byId("pause").addEventListener("click", () => {
  link.paused = !link.paused;
  byId("pause").setAttribute("aria-pressed", `${link.paused}`);
});
addEventListener("hashchange", route);
route();
