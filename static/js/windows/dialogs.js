// Windows from a file or from a past schedule, and a schedule from the windows.

import { api } from "../api.js";
import { byId, el, fill, notice, toast } from "../dom.js";
import { onSubmit } from "../forms.js";
import { SortableTable } from "../plan/sortable.js";
import { count } from "../plan/words.js";
import { valuesOf } from "./fields.js";
import { WHEN, windowColumns } from "./table.js";
import { serviceKey } from "./week.js";

const formOf = (id) => byId(id).querySelector("form");

function tick(row) {
  const onchange = ({ target }) => {
    row.isTaken = target.checked;
  };
  const box = el("input", { type: "checkbox", checked: row.isTaken, onchange });
  return el("label", { class: "check" }, box, row.window.service);
}

const remarkOn = ({ calls, remark, doubt }) =>
  [calls && `${count(calls, "call")}.`, remark, doubt].filter(Boolean).join(" ");

/** Gives a function that shows a proposal. Nothing is kept until the planner says so. */
function setUpPreview(book) {
  let rows = [];
  onSubmit(formOf("preview"), async (data) => {
    const taken = rows.filter((row) => row.isTaken).map((row) => row.window);
    if (!taken.length) throw new Error("Tick at least one window.");
    const services = new Set(taken.map(serviceKey));
    const stays = (window) => data.get("others") === "keep" && !services.has(serviceKey(window));
    await book.replaceAll([...book.windows.map((each) => each.window).filter(stays), ...taken]);
    book.choose(null);
    byId("preview").close();
    toast(`Kept ${count(taken.length, "window")}.`, "success");
  });

  return ({ windows, notes, faults }) => {
    rows = windows.map((each) => ({ ...each, isTaken: !each.doubt }));
    const remarks = { label: "Rests on", style: "small", key: remarkOn, cell: remarkOn };
    const columns = [...windowColumns(tick), ...(rows.some(remarkOn) ? [remarks] : [])];
    new SortableTable(byId("preview-rows"), columns, { sortedBy: WHEN }).show(rows);
    const listed = faults.map((fault) => el("li", {}, fault));
    fill(
      byId("preview-notes"),
      faults.length > 0 &&
        notice("warning", "These rows could not be read, and are left out.", el("ul", {}, listed)),
      el("p", {}, notes.join(" ")),
    );
    formOf("preview").reset();
    formOf("preview").querySelector("[data-errors]").hidden = true;
    byId("preview").showModal();
  };
}

function withFile(data) {
  const pasted = data.get("pasted");
  data.delete("pasted");
  if (data.get("file").name) return data;
  if (!pasted.trim()) throw new Error("Choose a file, or paste some rows.");
  data.set("file", new Blob([pasted]), "Pasted rows");
  return data;
}

export function setUpDialogs(book) {
  const preview = setUpPreview(book);
  onSubmit(formOf("upload"), async (data) => {
    preview(await api("POST", `${book.url}/readings`, withFile(data)));
    byId("upload").close();
    // Or the file would be read again in place of rows pasted next time.
    formOf("upload").elements.file.value = "";
  });
  onSubmit(formOf("propose"), async () => {
    preview(await api("POST", `${book.url}/proposals`, valuesOf(formOf("propose"))));
    byId("propose").close();
  });
  onSubmit(formOf("pro-forma"), async () => {
    const { id } = await api("POST", `${book.url}/schedules`, valuesOf(formOf("pro-forma")));
    location.assign(`/schedules/${id}`);
  });
}
