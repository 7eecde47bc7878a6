// The preview of a tide table.

import { AXIS, colour, plot } from "../chart/plotly.js";
import { byId, readData } from "../dom.js";
import { keepLive } from "./live.js";

const STEPS_A_TIDE = 12;
const FIRST_VIEW_MS = 7 * 24 * 3600 * 1000;
const CONFIRMS = { time_zone: "zone", datum_offset_m: "datum" };

/** High and low waters are joined by half cosines, as plans join them. */
function joined(times, heights) {
  const [x, y] = [[times[0]], [heights[0]]];
  for (let next = 1; next < times.length; next += 1) {
    for (let step = 1; step <= STEPS_A_TIDE; step += 1) {
      const share = step / STEPS_A_TIDE;
      x.push(times[next - 1] + share * (times[next] - times[next - 1]));
      y.push(heights[next - 1] + ((1 - Math.cos(Math.PI * share)) / 2) * (heights[next] - heights[next - 1]));
    }
  }
  return { x, y };
}

// Plotly has no time zones, so the terminal's wall clock is passed off as UTC.
const asText = (time) => new Date(time).toISOString().slice(0, 16);

function drawCurve() {
  if (!byId("curve")) return;
  const { kind, times, heights } = readData("plotted");
  const instants = times.map((time) => Date.parse(`${time}Z`));
  const { x, y } = kind === "extremes" ? joined(instants, heights) : { x: instants, y: heights };
  const line = { color: colour("accent"), width: 1.5 };
  const hovertemplate = "%{x|%a %e %b %Y %H:%M}<br>%{y:.2f} m<extra></extra>";
  const traces = [{ x: x.map(asText), y, mode: "lines", line, hovertemplate }];
  const range = [instants[0], Math.min(instants.at(-1), instants[0] + FIRST_VIEW_MS)].map(asText);
  const layout = {
    margin: { l: 48, r: 12, t: 6, b: 10 },
    xaxis: { ...AXIS, type: "date", tickformat: "%H:%M\n%a %-d %b", range, rangeslider: { thickness: 0.12 } },
    yaxis: { ...AXIS, ticksuffix: " m", rangemode: "tozero", zeroline: true, zerolinecolor: colour("line-strong") },
  };
  plot(byId("curve"), traces, layout, { responsive: true });
}

/** A confirmation is of the value that stood there when it was given. */
function withdrawConfirmation(changed, form) {
  const box = form.querySelector(`[name=confirmed][value=${CONFIRMS[changed.name]}]`);
  if (box) box.checked = false;
}

/** Columns and stations that were chosen in one table mean nothing in another. */
function followChange(changed, form) {
  withdrawConfirmation(changed, form);
  if (changed.name !== "sheet") return;
  for (const choice of form.querySelectorAll("select[name$=_column], select[name=series]")) choice.value = "";
}

drawCurve();
keepLive({ beforeUpdate: followChange, afterUpdate: drawCurve });
