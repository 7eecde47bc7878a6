// Building elements. Children are appended as nodes or as text, never parsed as markup.

const TOAST_MS = { error: 10000, warning: 8000, info: 4000, success: 4000 };

const isPresent = (value) => value !== null && value !== undefined && value !== false;

/** Replaces a node's children. Lists are flattened; null and false are left out. */
export function fill(node, ...children) {
  node.replaceChildren();
  for (const child of children.flat(Infinity)) if (isPresent(child)) node.append(child);
  return node;
}

function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === "function") node.addEventListener(name.slice("on".length), value);
    else if (isPresent(value)) node.setAttribute(name, value === true ? "" : value);
  }
  return fill(node, children);
}

export function el(tag, attributes, ...children) {
  return build(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export const byId = (id) => document.getElementById(id);

/** The value that the template's `data` macro embedded. */
export const readData = (id) => JSON.parse(byId(id).textContent);

export function notice(kind, ...children) {
  const role = kind === "error" ? "alert" : "status";
  return el("div", { class: `notice ${kind}`, role }, el("div", {}, children));
}

export function toast(message, kind = "info") {
  const node = notice(kind, message);
  fill(byId("toasts"), node);
  setTimeout(() => node.remove(), TOAST_MS[kind]);
}

/** Wraps a handler so that its failure is shown to the user. */
export function guarded(action) {
  return async (...given) => {
    try {
      return await action(...given);
    } catch (error) {
      toast(error.message, "error");
      if (error.status === undefined) console.error(error);
    }
  };
}
