// The page of a link that follows the plan in force. A phone fetches the chart only when asked.

import { byId, el, guarded, readData } from "../dom.js";

const LOOK_EVERY_MS = 60_000;
const told = readData("told");
const isWide = matchMedia("(min-width: 1001px)");
let charting = null;

function openChart() {
  charting ??= new Promise((resolve, reject) => {
    const onerror = () => {
      charting = null;
      reject(new Error("The chart could not be fetched."));
    };
    document.head.append(el("script", { src: readData("plotly"), onload: resolve, onerror }));
  })
    .then(() => import("./chart.js"))
    .then(({ showChart }) => showChart(told));
  return charting;
}

async function show(what) {
  document.querySelector(".bench").dataset.shown = what;
  for (const button of byId("shown").children)
    button.setAttribute("aria-pressed", button.value === what);
  if (what === "chart" || isWide.matches) await openChart();
}

/** A page that lies open must stay true too. A revoked link reloads into its explanation. */
async function lookForNews() {
  if (document.hidden || document.querySelector("dialog[open]")) return;
  const answer = await fetch(`${location.pathname}/plan.json`).catch(() => null);
  const latest = answer?.ok ? await answer.json().catch(() => null) : null;
  byId("unreached").hidden = latest !== null;
  const isNews = latest && JSON.stringify(latest) !== JSON.stringify(told);
  if (isNews || answer?.status === 404) location.reload();
}

if (byId("shown")) {
  const showShips = guarded(() => show("ships"));
  for (const button of byId("shown").children)
    button.addEventListener(
      "click",
      guarded(() => show(button.value)),
    );
  isWide.addEventListener("change", showShips);
  showShips();
}
setInterval(lookForNews, LOOK_EVERY_MS);
document.addEventListener("visibilitychange", lookForNews);
