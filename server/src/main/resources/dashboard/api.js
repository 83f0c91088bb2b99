// What the page asks of a session, it asks by the same HTTP routes as any other client.
import { setText } from "./dom.js";
import { authorization } from "./token.js";

const UNREACHABLE = "The server is out of reach. What was sent may still be applied.";

/**
 * @param {string} method
 * @param {string} session
 * @param {string} tail of the route
 * @param {object} body
 * @returns {Promise<any>} the closing event. A rejection is thrown, with its `code`
 */
async function call(method, session, tail, body) {
  let reply;
  try {
    reply = await fetch(`sessions/${encodeURIComponent(session)}${tail}`, {
      method,
      headers: authorization(),
      body: JSON.stringify(body),
    });
  } catch {
    throw new Error(UNREACHABLE);
  }
  if (!reply.headers.get("Content-Type")?.includes("json")) {
    throw new Error((await reply.text()).trim());
  }
  const event = await reply.json();
  if (event.type === "rejected") {
    throw Object.assign(new Error(event.error.message), { code: event.error.code });
  }
  return event;
}

/**
 * @param {string} session
 * @param {object[]} ops
 * @param {object} fields of the request, beside its operations
 */
export function request(session, ops, fields = {}) {
  return call("POST", session, "/requests", { id: "dashboard", ops, ...fields });
}

/**
 * @param {string} session
 * @param {{name: string, sha256: string}[]} files
 * @param {Record<string, string>} settings
 */
export function openSession(session, files, settings) {
  return call("PUT", session, "", { files, settings });
}

/** @param {string} session */
export function closeSession(session) {
  return call("DELETE", session, "", {});
}

/**
 * @param {File} file
 * @param {(bytes: number) => void} sent
 * @returns {Promise<string>} its hash
 */
export function upload(file, sent) {
  return new Promise((resolve, reject) => {
    // Unlike fetch, this tells how far an upload has come.
    const call = new XMLHttpRequest();
    call.open("POST", "files");
    Object.entries(authorization()).forEach(([name, value]) => call.setRequestHeader(name, value));
    call.upload.onprogress = (event) => sent(event.loaded);
    call.onload = () =>
      call.status === 200
        ? resolve(JSON.parse(call.responseText).sha256)
        : reject(new Error(`${file.name}: ${call.responseText.trim()}`));
    call.onerror = () =>
      reject(
        new Error(
          `${file.name} was not sent. It is a folder, it has changed since it was chosen, or the server is out of reach.`,
        ),
      );
    call.send(file);
  });
}

/**
 * Does what a button asks, and shows why if that fails.
 * @param {HTMLElement} error
 * @param {() => Promise<unknown>} work
 */
export async function attempt(error, work) {
  setText(error, "");
  try {
    await work();
  } catch (failure) {
    setText(error, failure instanceof Error ? failure.message : `${failure}`);
  }
}

/**
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
