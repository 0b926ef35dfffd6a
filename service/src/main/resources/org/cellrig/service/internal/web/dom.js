// Builds the page from nodes and never from markup, so that names and messages stay text.

/** An element, as in el("td.number", {title: "why"}, "3.7"). Empty children are skipped. */
export function el(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  if (children[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(children.shift())) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

export const byId = (id) => document.getElementById(id);

/** Makes a parent's children match these, changing only what differs, so clicks and focus survive. */
export function show(parent, ...children) {
  const wanted = children.flat().filter(Boolean);
  wanted.forEach((node, index) => {
    const present = parent.childNodes[index];
    if (!present) {
      parent.append(node);
    } else if (node.childNodes.length && present.cloneNode().isEqualNode(node.cloneNode())) {
      show(present, [...node.childNodes]);
    } else if (!present.isEqualNode(node)) {
      present.replaceWith(node);
    }
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
}

/** Opens a dialog, and resolves to the value of the button that closed it ("" for Escape). */
export function ask(content, buttons) {
  const dialog = el("dialog", el("form", { method: "dialog" }, content, el("div.buttons", buttons)));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue);
    });
  });
}
