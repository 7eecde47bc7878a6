// How numbers, durations and cranes are written.

export function number(value, digits = 0) {
  const text = value.toLocaleString("en-GB", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return text.replace("-", "−");
}

export const percent = (share, digits = 0) => `${number(100 * share, digits)} %`;

export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

/** 45 min, 3 h or 3 h 20 */
export function duration(minutes) {
  const whole = Math.round(minutes);
  const [hours, rest] = [Math.floor(whole / 60), whole % 60];
  if (!hours) return `${rest} min`;
  return rest ? `${hours} h ${String(rest).padStart(2, "0")}` : `${hours} h`;
}

/** QC3–6 for QC3, QC4, QC5 and QC6; any other set in full. */
export function craneNames(cranes) {
  const parts = cranes.map((name) => /^(.*?)(\d+)$/.exec(name));
  const follows = (part, index) => part && part[1] === parts[0][1] && +part[2] === +parts[0][2] + index;
  return cranes.length > 1 && parts.every(follows) ? `${cranes[0]}–${parts.at(-1)[2]}` : cranes.join(", ");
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
