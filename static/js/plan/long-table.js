// The rows of a long table, made only as the reader scrolls to them.

import { el, fill } from "../dom.js";
import { number } from "./words.js";

const AT_ONCE = 300;

/** Fills a table's body with what `build(item)` makes of each item: one row, or several. */
export function fillRows(body, items, build) {
  let made = 0;
  const button = el("button", { type: "button", class: "link", onclick: addRows });
  const more = el("tr", { class: "more" }, el("td", { colspan: 99 }, button));
  const watcher = new IntersectionObserver((seen) => seen.at(-1).isIntersecting && addRows());

  function addRows() {
    body.append(...items.slice(made, made + AT_ONCE).flatMap(build));
    made += AT_ONCE;
    if (made < items.length) {
      button.textContent = `Show more (${number(items.length - made)} left)`;
      body.append(more);
      watcher.observe(more);
    } else {
      more.remove();
      watcher.disconnect();
    }
  }

  fill(body);
  addRows();
}
