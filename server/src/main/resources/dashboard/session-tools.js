import { attempt, closeSession, download, request } from "./api.js";
import { el, showDialog } from "./dom.js";

const FORMATS = {
  v: "Verilog netlist",
  def: "DEF placement",
  spef: "SPEF parasitics",
  sdc: "SDC constraints",
  sdf: "SDF delays",
};

/** @param {string} session */
function offerDownloads(session) {
  const error = el("p", { class: "error", role: "alert" });
  const buttons = Object.entries(FORMATS).map(([format, title]) => {
    const save = async () => {
      button.disabled = true;
      await attempt(error, async () =>
        download(`${session}.${format}`, (await request(session, [{ op: "get_design", format }])).results[0].text),
      );
      button.disabled = false;
    };
    const button = el("button", { click: save }, title);
    return button;
  });
  const dialog = showDialog(
    "Download the design as it stands",
    el("div", { class: "row" }, ...buttons),
    error,
    el("div", { class: "actions" }, el("button", { click: () => dialog.close() }, "Done")),
  );
}

/** @param {string} session */
function confirmClose(session) {
  const error = el("p", { class: "error", role: "alert" });
  const close = () =>
    attempt(error, async () => {
      await closeSession(session);
      dialog.close();
      location.hash = "";
    });
  const dialog = showDialog(
    "Close this session?",
    el(
      "p",
      {},
      "It ends for all its clients, and its edits are gone for good. Download the design first to keep them.",
    ),
    error,
    el(
      "div",
      { class: "actions" },
      el("button", { click: () => dialog.close() }, "Keep it"),
      el("button", { click: close }, "Close the session"),
    ),
  );
}

/**
 * The buttons for a session as a whole.
 * @param {string} session
 */
export function sessionTools(session) {
  return [
    el("button", { click: () => offerDownloads(session) }, "Download"),
    el("button", { click: () => confirmClose(session) }, "Close session"),
  ];
}
