// The page of a finished run: choose a plan from the front, and see it.

import { api } from "../api.js";
import { onResize } from "../chart/plotly.js";
import { byId, el, guarded, readData } from "../dom.js";
import { OBJECTIVES, valueOf } from "../plan/objectives.js";
import { Workspace } from "../plan/workspace.js";
import { addTools } from "../tools/index.js";
import { drawFront } from "./front-chart.js";
import { frontTable } from "./front-table.js";

const { run, plans, baseline, bounds, gaps, first } = readData("front");
const workspace = new Workspace();
const { objectives } = workspace.given;
const rows = baseline ? [...plans, baseline] : plans;
const reviews = new Map([[first, workspace.given.review]]);
const node = byId("front-chart");
const choice = workspace.given.reasons && planChoice();
let chosen;

/** An update opens on what it moves, with the list of plans out of sight. */
function planChoice() {
  const options = rows.map(({ number, title, names, remark, is_offered }) => {
    const words = names.includes("Recommended") ? "recommended" : remark;
    return el("option", { value: number, hidden: !is_offered }, `${title}: ${words}`);
  });
  const select = el("select", { "aria-label": "Plan to show" }, options);
  select.addEventListener("change", () => pick(Number(select.value)));
  byId("compare-panel").prepend(select);
  return select;
}

const redraw = () =>
  node.offsetWidth && drawFront(node, { objectives, plans, baseline, bounds, chosen });

const pick = guarded(async (number) => {
  const row = (chosen = rows.find((each) => each.number === number));
  const url = `/api/v1/runs/${run}/plans/${number}`;
  markRow(number);
  if (choice) choice.value = number;
  redraw();
  if (!reviews.has(number)) reviews.set(number, await api("GET", `${url}/review`));
  if (chosen !== row) return;
  history.replaceState(null, "", `?plan=${number}`);
  byId("chosen").textContent = [row.title, ...row.names].join(" · ");
  const reference = row === baseline ? null : workspace.given.reference;
  workspace.show(reviews.get(number), {
    url,
    reference,
    title: `${workspace.given.title}, ${row.title.toLowerCase()} (not published)`,
  });
});

function boundsInWords() {
  const parts = Object.entries(bounds).map(
    ([name, value]) => `${OBJECTIVES[name].label.toLowerCase()} ${valueOf(name, value)}`,
  );
  return parts.length ? `No plan can do better than: ${parts.join("; ")}.` : "";
}

function gapInWords([name, gap]) {
  const best = `The best ${OBJECTIVES[name].label.toLowerCase()} here`;
  return `${best} is ${gap ? `at most ${gap}\u00a0% from ` : ""}the best possible.`;
}

byId("bounds").textContent = [...Object.entries(gaps).map(gapInWords), boundsInWords()].join(" ");
const markRow = frontTable(byId("front-table"), objectives, rows, pick);
addTools(workspace);
pick(first);
node.on(
  "plotly_click",
  ({ points: [{ customdata }] }) => Number.isInteger(customdata) && pick(customdata),
);
node.on("plotly_clickannotation", ({ annotation }) => pick(Number(annotation.name)));
onResize(node, redraw);
