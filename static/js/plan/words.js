// How numbers, durations and cranes are written. A number never breaks from its unit.

// Making a format takes far longer than using one.
const formats = [];

export function number(value, digits = 0) {
  formats[digits] ??= new Intl.NumberFormat("en-GB", {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  return formats[digits].format(value).replace("-", "−");
}

export const percent = (share, digits = 0) => `${number(100 * share, digits)}\u00a0%`;

export const hours = (value) => `${number(value, 1)}\u00a0h`;

export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

/** 45 min, 3 h or 3 h 20 */
export function duration(minutes) {
  const whole = Math.round(minutes);
  const [hours, rest] = [Math.floor(whole / 60), whole % 60];
  if (!hours) return `${rest}\u00a0min`;
  return rest ? `${hours}\u00a0h\u00a0${String(rest).padStart(2, "0")}` : `${hours}\u00a0h`;
}

/** "QC3–4, 6–7" for QC3, QC4, QC6 and QC7. Cranes not numbered alike are named in full. */
export function craneNames(cranes) {
  const parts = cranes.map((name) => /^(.*?)(\d+)$/.exec(name));
  if (!parts.length || !parts.every((part) => part && part[1] === parts[0][1]))
    return cranes.join(", ");
  const runs = [];
  for (const [, , digits] of parts) {
    if (runs.length && Number(digits) === Number(runs.at(-1).at(-1)) + 1) runs.at(-1)[1] = digits;
    else runs.push([digits]);
  }
  return parts[0][1] + runs.map((run) => run.join("–")).join(", ");
}

/** A stay's cranes: by name if they never change, else by number. */
export function cranesOf({ work }) {
  const names = new Set(work.map((spell) => craneNames(spell.cranes)));
  if (names.size <= 1) return [...names].join("");
  const counts = work.map((spell) => spell.cranes.length);
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)];
  return fewest === most ? count(most, "crane") : `${fewest}–${most} cranes`;
}

export function placeOf({ quay, berth, from, to }) {
  return `${quay}${berth ? ` ${berth}` : ""}, ${from}–${to} m`;
}

const STATES = {
  inbound: "In the channel",
  alongside: "Alongside",
  arrived: "At the anchorage",
  overdue: "Has not come",
  leaving: "Unmooring",
  departed: "Sailed",
  dropped: "Gone from the list",
};

/** How far a call has come, on the page of a plan in force. */
export const stateWords = ({ state, isAssumed }) =>
  STATES[state] && STATES[state] + (isAssumed && state !== "dropped" ? " (assumed)" : "");
