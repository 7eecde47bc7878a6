// A table that sorts by the heading pressed.

import { el, fill } from "../dom.js";
import { fillRows } from "./long-table.js";

const collator = new Intl.Collator(undefined, { numeric: true });

const compare = (one, other) =>
  typeof one === "string" ? collator.compare(one, other) : one - other;

/** A column has a `label`, a `cell(row)`, a `key(row)` to sort by, and may have a `style` class. */
export class SortableTable {
  #rows = [];
  #direction = 1;

  /** One that `isLong` makes its rows only as they are scrolled to. */
  constructor(node, columns, { rowAttributes = () => ({}), sortedBy = columns[0], isLong } = {}) {
    Object.assign(this, { columns, rowAttributes, sortedBy, isLong, body: el("tbody") });
    this.headings = columns.map((column) => {
      const button = el(
        "button",
        { type: "button", class: "sort", onclick: () => this.#sortBy(column) },
        column.label,
      );
      return el("th", { scope: "col", class: column.style }, button);
    });
    fill(node, el("table", {}, el("thead", {}, el("tr", {}, this.headings)), this.body));
  }

  show(rows = this.#rows) {
    const { key } = this.sortedBy;
    this.#rows = rows.toSorted((one, other) => this.#direction * compare(key(one), key(other)));
    const cells = (row) =>
      this.columns.map((column) => el("td", { class: column.style }, column.cell(row)));
    const build = (row) => el("tr", this.rowAttributes(row), cells(row));
    if (this.isLong) fillRows(this.body, this.#rows, build);
    else fill(this.body, this.#rows.map(build));
    const order = this.#direction > 0 ? "ascending" : "descending";
    this.columns.forEach((column, index) => {
      this.headings[index].setAttribute("aria-sort", column === this.sortedBy ? order : "none");
    });
  }

  #sortBy(column) {
    this.#direction = column === this.sortedBy ? -this.#direction : 1;
    this.sortedBy = column;
    this.show();
  }
}
