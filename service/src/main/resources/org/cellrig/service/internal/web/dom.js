// Builds the page from nodes and never from markup, so that names and messages stay text.

function build(create, selector, children) {
  const [tag, ...classes] = selector.split(".");
  const node = create(tag);
  if (classes.length > 0) node.classList.add(...classes);
  if (children[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(children.shift())) if (value != null) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter(Boolean));
  return node;
}

/** An element, as in el("td.number", {title: "why"}, "3.7"). Empty children and null attributes are skipped. */
export const el = (selector, ...children) => build((tag) => document.createElement(tag), selector, children);

export const svg = (selector, ...children) =>
  build((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag), selector, children);

export const byId = (id) => document.getElementById(id);

/** A table that scrolls by itself on a narrow screen. A heading that ends in "<" is of a column of words. */
export function table(label, headings, rows) {
  const words = (k) => (headings[k].endsWith("<") ? ".words" : "");
  const row = (it) => el("tr", it.attributes ?? {}, (it.cells ?? it).map((cell, k) => el(`td${words(k)}`, cell)));
  return el("div.scroll", { tabindex: 0, role: "region", "aria-label": label }, el("table.list",
    el("thead", el("tr", headings.map((it, k) => el(`th${words(k)}`, { scope: "col" }, it.replace("<", ""))))),
    el("tbody", rows.map(row))));
}

/** Buttons that set a key of the address, from an object of values and their labels. */
export const choices = (key, labels, chosen) => Object.entries(labels).map(([value, label]) =>
  el("button.choice", { "data-key": key, "data-value": value, "aria-pressed": value === chosen }, label));

function patch(parent, wanted) {
  wanted.forEach((node, index) => {
    const present = parent.childNodes[index];
    if (!present) {
      parent.append(node);
    } else if (present.nodeName !== node.nodeName || node.nodeType === Node.TEXT_NODE) {
      if (!present.isEqualNode(node)) present.replaceWith(node);
    } else if (!present.isEqualNode(node)) {
      // Whether a fold is open is the reader's choice, until the page's own choice changes.
      if (present.nodeName === "DETAILS" && present.dataset.open === node.dataset.open) node.open = present.open;
      present.getAttributeNames().filter((it) => !node.hasAttribute(it)).forEach((it) => present.removeAttribute(it));
      for (const { name, value } of node.attributes) if (present.getAttribute(name) !== value) present.setAttribute(name, value);
      patch(present, [...node.childNodes]);
    }
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
}

let focusPath = [];
document.addEventListener("focusin", (event) => {
  if (!event.target.closest("dialog")) focusPath = event.composedPath();
});

/** If the focused element has gone, as a button does when it has done its work, its nearest neighbour takes over. */
function keepFocus() {
  if (document.activeElement !== document.body || focusPath[0]?.isConnected !== false) return;
  const near = focusPath.find((it) => it.isConnected && it.querySelector("button, a, [tabindex]"));
  (near?.querySelector("button") ?? near?.querySelector("a, [tabindex]"))?.focus({ preventScroll: true });
}

/** Makes a parent's children match these, changing only what differs, so clicks and focus survive. */
export function show(parent, ...children) {
  patch(parent, children.flat(Infinity).filter(Boolean));
  keepFocus();
}

/** Opens a dialog, and resolves to the value of the button that closed it ("" for Escape). */
export function ask(title, content, buttons) {
  const dialog = el("dialog", { "aria-label": title },
    el("form", { method: "dialog" }, el("h2", title), content, el("div.buttons", buttons)));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      keepFocus();
      resolve(dialog.returnValue);
    });
  });
}

/** Asks whether to go ahead. Enter alone never does. */
export async function confirmed(title, content, verb) {
  const typing = [content].flat().some((it) => it?.querySelector?.("textarea"));
  return await ask(title, content, [
    el("button", { value: "", formnovalidate: "", autofocus: typing ? null : "" }, "Cancel"),
    el("button.primary", { value: "yes" }, verb)]) === "yes";
}

export const tell = (title, content) => ask(title, content, el("button.primary", { autofocus: "" }, "Close"));

let toastTimer;
export function toast(text, lastsMs) {
  clearTimeout(toastTimer);
  byId("toast").textContent = text;
  if (lastsMs) toastTimer = setTimeout(toast, lastsMs, "");
}
