import { attempt, openSession, upload } from "./api.js";
import { el, form, setText, showDialog } from "./dom.js";
import { fixed } from "./format.js";
import { linkTo } from "./place.js";
import { Table } from "./table.js";

const MOST_NAMES_TRIED = 100;

/** @type {Opening | null} */
let current = null;

/**
 * A session is named after its netlist.
 * @param {File[]} files
 */
function nameFor(files) {
  const netlist = files.find((file) => /\.(v|def)(\.gz)?$/i.test(file.name));
  return (
    netlist?.name
      .replace(/\.(v|def)(\.gz)?$/i, "")
      .replace(/^\.+/, "")
      .slice(0, 190) || "design"
  );
}

/**
 * @param {string} text lines of KEY=VALUE
 * @returns {Record<string, string>}
 */
function settingsIn(text) {
  const lines = text.split("\n").filter((line) => line.trim());
  const fault = lines.find((line) => !line.includes("="));
  if (fault) {
    throw new Error(`The setting "${fault.trim()}" has no value. Write each on a line of its own, as KEY=VALUE.`);
  }
  return Object.fromEntries(
    lines.map((line) => [line.slice(0, line.indexOf("=")).trim(), line.slice(line.indexOf("=") + 1).trim()]),
  );
}

/** The dialog that gathers files and opens a session on them. After an error it stays, so that a file can be added or replaced. */
class Opening {
  /** @type {Map<string, File>} */
  files = new Map();
  /** @type {Map<File, string>} */
  hashes = new Map();
  busy = false;

  /** @type {Table<File>} */
  table = new Table([
    { title: "File", kind: "name", text: (file) => file.name },
    {
      title: "Size",
      kind: "number",
      text: ({ size }) => (size < 1e6 ? `${Math.ceil(size / 1e3)} kB` : `${fixed(size / 1e6, 1)} MB`),
    },
    {
      title: "",
      kind: "tight",
      draw: (cell, file) =>
        cell.replaceChildren(
          el(
            "button",
            { type: "button", class: "small", "aria-label": `Remove ${file.name}`, click: () => this.remove(file) },
            "Remove",
          ),
        ),
    },
  ]);
  /** @type {HTMLInputElement} */
  picker = el("input", {
    type: "file",
    multiple: true,
    hidden: true,
    change: () => this.add([...(this.picker.files ?? [])], false),
  });
  name = el("input", { id: "open-name", maxlength: "200" });
  settings = el("textarea", { id: "open-settings", class: "name", rows: "2", placeholder: "analysis=itr\ntop=cpu" });
  error = el("p", { class: "error", role: "alert" });
  status = el("span", { class: "grow", role: "status" });
  open = el("button", { class: "primary" }, "Open");

  /** @param {boolean} eager whether dropped files are opened at once */
  constructor(eager) {
    this.eager = eager;
    const fields = el(
      "div",
      { class: "fields" },
      el("label", { for: "open-name" }, "Session"),
      this.name,
      el("label", { for: "open-settings" }, "Settings"),
      this.settings,
    );
    const add = el("button", { type: "button", click: () => this.picker.click() }, "Add files");
    const actions = el(
      "div",
      { class: "row" },
      add,
      this.status,
      el("button", { type: "button", click: () => this.dialog.close() }, "Close"),
      this.open,
    );
    this.dialog = showDialog(
      "Open a design",
      form("stack", () => this.submit(), this.table.node, this.picker, fields, this.error, actions),
    );
    this.dialog.addEventListener("close", () => (current = null));
    this.showFiles();
  }

  /**
   * @param {File[]} files one takes the place of an earlier file of its name
   * @param {boolean} dropped
   */
  add(files, dropped) {
    files.forEach((file) => this.files.set(file.name, file));
    this.picker.value = "";
    this.showFiles();
    if (dropped && this.eager) {
      this.submit();
    }
  }

  /** @param {File} file */
  remove(file) {
    this.files.delete(file.name);
    this.showFiles();
  }

  showFiles() {
    const files = [...this.files.values()];
    this.table.show(files, "Drop or add Liberty, Verilog, SDC, SPEF, SDF, LEF and DEF files, plain or gzipped.");
    this.name.placeholder = nameFor(files);
    this.open.disabled = this.busy || files.length === 0;
  }

  async submit() {
    if (this.busy) {
      return;
    }
    this.busy = true;
    this.showFiles();
    await attempt(this.error, async () => {
      const settings = settingsIn(this.settings.value);
      const session = await this.openAs(await this.uploadAll(), settings);
      if (this.dialog.open) {
        this.dialog.close();
        location.hash = linkTo({ session }, {});
      }
    });
    this.busy = false;
    setText(this.status, "");
    this.showFiles();
    if (!this.dialog.open && this.error.textContent) {
      // The user did not wait, but must still hear of it.
      document.body.append(this.dialog);
      this.dialog.showModal();
      current = this;
    }
  }

  async uploadAll() {
    const stored = [];
    // A file that is added meanwhile is reached too.
    for (const file of this.files.values()) {
      const sha256 =
        this.hashes.get(file) ??
        (await upload(file, (bytes) =>
          setText(this.status, `Sending ${file.name}: ${Math.floor((100 * bytes) / (file.size || 1))}%`),
        ));
      this.hashes.set(file, sha256);
      stored.push({ name: file.name, sha256 });
    }
    return stored;
  }

  /**
   * Under the name given, or else under the first free one like the netlist's.
   * @param {{name: string, sha256: string}[]} files
   * @param {Record<string, string>} settings
   */
  async openAs(files, settings) {
    const given = this.name.value.trim();
    setText(this.status, "Reading and timing the design");
    for (let tried = 1; ; tried++) {
      const session = given || `${this.name.placeholder}${tried > 1 ? `-${tried}` : ""}`;
      try {
        await openSession(session, files, settings);
        return session;
      } catch (/** @type {any} */ failure) {
        if (failure.code === "unknown_file") {
          this.hashes.clear();
        }
        if (given || failure.code !== "session_exists" || tried === MOST_NAMES_TRIED) {
          throw failure;
        }
      }
    }
  }
}

/**
 * Opens what is dropped anywhere on the page, and what is chosen after a press of the button.
 * @param {HTMLElement} button
 */
export function acceptFiles(button) {
  button.addEventListener("click", () => (current ??= new Opening(false)));
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files") ?? false;
  addEventListener("dragover", (event) => {
    if (hasFiles(event)) {
      event.preventDefault();
      document.body.classList.add("dropping");
    }
  });
  addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (hasFiles(event)) {
      event.preventDefault();
      (current ??= new Opening(true)).add([...(event.dataTransfer?.files ?? [])], true);
    }
  });
}
