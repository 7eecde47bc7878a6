// The page of a run that has not finished: its progress and its front so far.

import { api } from "../api.js";
import { byId, guarded, readData } from "../dom.js";
import { count } from "../plan/words.js";
import { drawFront } from "./front-chart.js";

const POLL_MS = 300;
const RETRY_MS = 2000;
const { id, objectives, seconds } = readData("run");
const url = `/api/v1/runs/${id}`;
let isStopping = false;

const isCompiling = (run) =>
  run.stage === "compiling" || (run.state === "queued" && run.workers === "compiling");

function statusOf(run) {
  if (isStopping) return "Stopping, and keeping the best plans so far…";
  if (isCompiling(run)) return "Getting the search ready…";
  if (run.state === "queued") {
    if (run.workers === "absent") return "Waiting for a worker to start…";
    return run.queue_position > 1
      ? `Waiting behind ${count(run.queue_position - 1, "run")}…`
      : "Next in the queue…";
  }
  if (run.progress >= 1) return "Checking the plans…";
  const left = seconds ? `, ${Math.ceil(seconds * (1 - run.progress))} s left` : "";
  return `Searching: ${count(run.points.length, "plan")} so far${left}`;
}

function show(run) {
  byId("status").textContent = statusOf(run);
  byId("compiling").hidden = !isCompiling(run);
  if (run.stage === "searching") byId("progress").value = run.progress;
  else byId("progress").removeAttribute("value");
  byId("stop").textContent = run.stage === "searching" ? "Stop and keep the best so far" : "Cancel";
  const plans = run.points.map((values) => ({ values }));
  byId("front-chart").hidden = !plans.length;
  if (plans.length) drawFront(byId("front-chart"), { objectives, plans });
}

async function poll() {
  let run;
  try {
    run = await api("GET", url);
  } catch (error) {
    byId("status").textContent = error.message;
    return setTimeout(poll, RETRY_MS);
  }
  if (run.state !== "queued" && run.state !== "running") return location.reload();
  show(run);
  return setTimeout(poll, POLL_MS);
}

byId("stop").addEventListener(
  "click",
  guarded(async () => {
    await api("POST", `${url}/stop`);
    isStopping = byId("stop").disabled = true;
  }),
);
poll();
