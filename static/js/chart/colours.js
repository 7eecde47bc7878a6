// A pale fill and a dark edge for each shipping line. Red is kept for broken rules.

const PALETTE = [
  ["#bcdcf5", "#2c6fa6"],
  ["#fbdf9f", "#a1720b"],
  ["#b9e4cd", "#2a7d53"],
  ["#d9cdf2", "#6a4fb0"],
  ["#fbd0b4", "#b0602a"],
  ["#aee3e6", "#1f7c82"],
  ["#f4cde3", "#a3487b"],
  ["#dde8a6", "#6c7d1a"],
  ["#c5cdf5", "#4657b5"],
  ["#e3d3c0", "#806141"],
  ["#f7f0b5", "#8a7f14"],
  ["#cfe0dc", "#4e716a"],
];
const NO_LINE = ["#d5e0ea", "#5a7389"];

const hashOf = (name) =>
  [...name].reduce((hash, letter) => (hash * 31 + letter.codePointAt(0)) % 1_000_003, 0);

/** Maps each line to its colours: by its name, so that they last from one day's plan to the next. */
export function lineColours(calls) {
  const lines = [...new Set(calls.map((call) => call.line).filter(Boolean))].sort();
  const taken = new Set();
  const pick = (line) => {
    if (taken.size === PALETTE.length) taken.clear();
    let place = hashOf(line) % PALETTE.length;
    while (taken.has(place)) place = (place + 1) % PALETTE.length;
    taken.add(place);
    return PALETTE[place];
  };
  return new Map(lines.map((line) => [line, pick(line)]));
}

export function coloursOf(scene, line) {
  const [fill, edge] = scene.colours.get(line) ?? NO_LINE;
  return { fill, edge };
}

export function colourStyle(scene, line) {
  const { fill, edge } = coloursOf(scene, line);
  return `--fill:${fill};--edge:${edge};`;
}
