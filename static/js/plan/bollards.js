// A ship's place by bollard, bow and stern, worded as planning/bollards.py does for the exports.

const NEAR_M = 25;

/** The nearest bollard: "12", or "12 +40 m" for a place far from it. Of two, the lower. */
export function bollardAt({ bollards }, metres) {
  if (!bollards.length) return null;
  const off = ({ at_m }) => metres - at_m;
  const nearest = bollards.reduce((best, each) =>
    Math.abs(off(each)) < Math.abs(off(best)) ? each : best,
  );
  if (Math.abs(off(nearest)) <= NEAR_M) return nearest.id;
  return `${nearest.id} ${off(nearest) > 0 ? "+" : ""}${off(nearest)}\u00a0m`;
}

/** Which of a stay's ends, "from" or "to", is the bow, if the side and the quay both tell. */
export function bowEnd({ zero_mark }, side) {
  if (!zero_mark || !side) return null;
  return (side === "starboard") === (zero_mark === "left") ? "to" : "from";
}

export const sideWords = (side) => side && `${side === "port" ? "Port" : "Starboard"} side to`;

/** "12–25", for where room is short. */
export function bollardSpan(scene, { quay, from, to }) {
  const [low, high] = [from, to].map((metres) => bollardAt(scene.quayOf(quay), metres));
  return low && (/\W/.test(low + high) ? `${low} to ${high}` : `${low}–${high}`);
}

/** Labels and words: for bow and stern, or else for what is known of bollards and side. */
export function lieFacts(scene, stay) {
  const quay = scene.quayOf(stay.quay);
  const side = stay.call.sideTo;
  const bow = bowEnd(quay, side);
  const at = (metres) =>
    quay.bollards.length ? `Bollard ${bollardAt(quay, metres)}, at ${metres} m` : `At ${metres} m`;
  const ends = bow
    ? [
        ["Bow", at(stay[bow])],
        ["Stern", at(bow === "to" ? stay.from : stay.to)],
      ]
    : [["Bollards", bollardSpan(scene, stay)]];
  return [...ends, ["Lies", sideWords(side)]];
}

/** "Bow 25, stern 12", or "Bollards 12–25". Nothing for a quay without bollards. */
export function bollardWords(scene, stay) {
  const quay = scene.quayOf(stay.quay);
  if (!quay?.bollards.length) return null;
  const bow = bowEnd(quay, stay.call.sideTo);
  if (!bow) return `Bollards ${bollardSpan(scene, stay)}`;
  const stern = bow === "to" ? stay.from : stay.to;
  return `Bow\u00a0${bollardAt(quay, stay[bow])}, stern\u00a0${bollardAt(quay, stern)}`;
}
