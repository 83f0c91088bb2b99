// Builds the page from nodes. No string is ever parsed as markup, so names from users' files stay text.

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | boolean | ((event: any) => unknown)>} [attributes] a function listens to that event
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      node.addEventListener(name, value);
    } else if (value !== false) {
      node.setAttribute(name, value === true ? "" : value);
    }
  }
  node.append(...children);
  return node;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Leaves unchanged text alone, so that a selection in it survives an update.
 * @param {Element} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) {
    node.textContent = text;
  }
}

/**
 * Gives a node this many children, keeping those that it has, and with them the keyboard's focus.
 * @param {Element} parent
 * @param {number} count
 * @param {() => Element} make
 */
export function resize(parent, count, make) {
  while (parent.children.length > count) {
    parent.lastElementChild?.remove();
  }
  while (parent.children.length < count) {
    parent.append(make());
  }
  return /** @type {HTMLElement[]} */ ([...parent.children]);
}

/**
 * @param {string} title
 * @param {(Node | string)[]} tools beside the title
 * @param {(Node | string)[]} content
 */
export function card(title, tools, ...content) {
  return el(
    "section",
    { class: "card", "aria-label": title },
    el("header", {}, el("h2", {}, title), ...tools),
    ...content,
  );
}

/**
 * Buttons of which one is pressed.
 * @param {string} label
 * @param {string[]} choices
 * @param {(index: number) => void} choose
 */
export function chooser(label, choices, choose) {
  const buttons = choices.map((text, index) => el("button", { type: "button", click: () => choose(index) }, text));
  /** @param {number} chosen */
  const show = (chosen) =>
    buttons.forEach((button, index) => button.setAttribute("aria-pressed", `${index === chosen}`));
  show(0);
  return { node: el("div", { class: "switch", role: "group", "aria-label": label }, ...buttons), buttons, show };
}

/**
 * A form that the page handles itself.
 * @param {string} kind its class
 * @param {() => unknown} submit
 * @param {(Node | string)[]} content
 */
export function form(kind, submit, ...content) {
  const node = el("form", { class: kind }, ...content);
  node.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  return node;
}

/**
 * Fills a `dl` with labels and values, and marks the bad ones.
 * @param {HTMLElement} list
 * @param {[string, string, boolean?][]} pairs
 */
export function showPairs(list, pairs) {
  let made = list.children.length;
  const nodes = resize(list, 2 * pairs.length, () => el(made++ % 2 ? "dd" : "dt"));
  pairs.forEach(([label, value, bad], index) => {
    setText(nodes[2 * index], label);
    setText(nodes[2 * index + 1], value);
    nodes[2 * index + 1].classList.toggle("bad", bad === true);
  });
}

/**
 * Shows a dialog, and removes it once it is closed.
 * @param {string} title
 * @param {(Node | string)[]} content
 */
export function showDialog(title, ...content) {
  const dialog = el("dialog", { "aria-label": title }, el("div", { class: "stack" }, el("h2", {}, title), ...content));
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
