import { el, form, showDialog } from "./dom.js";

// The token is kept for this tab only, and travels in headers. No cookie holds it, so no other page can borrow it.
const KEY = "slackline-token";

/** @returns {Record<string, string>} */
export function authorization() {
  const token = sessionStorage.getItem(KEY);
  return token === null ? {} : { Authorization: `Bearer ${token}` };
}

/** A WebSocket has no headers but its protocols, whose names allow few characters. */
export function socketProtocols() {
  const token = sessionStorage.getItem(KEY);
  const hex = [...(token ?? "")].map((character) => character.charCodeAt(0).toString(16)).join("");
  return token === null ? ["slackline"] : ["slackline", `bearer.${hex}`];
}

/** @returns {Promise<void>} once the user has given one */
export function askForToken() {
  const input = el("input", {
    id: "token",
    type: "password",
    required: true,
    pattern: "\\s*[!-~]+\\s*",
    autocomplete: "off",
    class: "grow",
  });
  const refusal = sessionStorage.getItem(KEY) === null ? "" : "The server did not accept that token.";
  const submit = () => {
    sessionStorage.setItem(KEY, input.value.trim());
    dialog.close();
  };
  const dialog = showDialog(
    "This server needs its token",
    el("p", { class: "muted" }, "It is what the server was given in --token-file or SLACKLINE_TOKEN."),
    el("p", { class: "error", role: "alert" }, refusal),
    form("row", submit, el("label", { for: "token" }, "Token"), input, el("button", { class: "primary" }, "Connect")),
  );
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve()));
}
