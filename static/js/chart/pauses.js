// Shading for the time in which no crane works.

import { el } from "../dom.js";

const THINNEST_PX = 1;
// Ships stay through a pause, so it lies over them, unless it would strike out their words.
const OVER_CALLS_PX = 7;

const stoppageWords = ({ reason }) => (reason ? `No work: ${reason}` : "No work");

export function pauseBands(scene, frame) {
  const [first, last] = [frame.quayLanes[0], frame.quayLanes.at(-1)];
  return scene.pauses
    .filter((pause) => frame.shows(pause))
    .filter(({ start, end }) => (end - start) * frame.perMinute >= THINNEST_PX)
    .map((pause) => {
      const [low, high] = pause.quay ? Array(2).fill(frame.laneOf(pause.quay)) : [first, last];
      const breadth = high.offset + high.size - low.offset;
      const style = frame.band(low.offset, breadth, pause.start, pause.end);
      const words = pause.kind === "stoppage" && el("span", {}, stoppageWords(pause));
      const isOver = (pause.end - pause.start) * frame.perMinute >= OVER_CALLS_PX;
      return el("div", { class: `pause ${pause.kind}${isOver ? " over" : ""}`, style }, words);
    });
}
