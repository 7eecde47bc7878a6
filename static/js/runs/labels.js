// Finding room for the names of a few points, clear of each other and of the other points.

const LETTER_PX = 6;
const LINE_PX = 14;
const DISTANCES_PX = [12, 26, 40, 54];
// In order of preference: up and to the right first.
const DIRECTIONS = [[1, -1], [-1, -1], [1, 0], [-1, 0], [1, 1], [-1, 1]];
const POINT_PX = 5;
const PRICES = { outside: 1000, label: 500, point: 20 };

const meet = (one, other) =>
  Math.max(one.left, other.left) < Math.min(one.right, other.right) &&
  Math.max(one.top, other.top) < Math.min(one.bottom, other.bottom);

const around = ([x, y]) => ({
  left: x - POINT_PX,
  right: x + POINT_PX,
  top: y - POINT_PX,
  bottom: y + POINT_PX,
});

function candidates(text, [x, y]) {
  const width = text.length * LETTER_PX;
  return DISTANCES_PX.flatMap((distance) =>
    DIRECTIONS.map(([side, rise]) => {
      const [dx, dy] = [side * (rise ? 12 : distance + 4), rise * distance];
      const [left, top] = [x + dx - (side < 0 ? width : 0), y + dy - LINE_PX / 2];
      return { dx, dy, left, right: left + width, top, bottom: top + LINE_PX };
    }),
  );
}

/** For each label's `text` and `pixel`, the offset { dx, dy } of its near end from that pixel. */
export function placeLabels(labels, pixels, { width, height }) {
  const points = pixels.map(around);
  const placed = [];
  const price = (box) =>
    PRICES.outside * (box.left < 0 || box.top < 0 || box.right > width || box.bottom > height) +
    PRICES.label * placed.filter((other) => meet(box, other)).length +
    PRICES.point * points.filter((point) => meet(box, point)).length;
  for (const { text, pixel } of labels) {
    const boxes = candidates(text, pixel);
    placed.push(boxes.reduce((best, box) => (price(box) < price(best) ? box : best)));
  }
  return placed;
}
