// Shading for the time in which no crane works. It lies over the calls, as ships stay through it.

import { el } from "../dom.js";

const THINNEST_PX = 1;

export const stoppageWords = ({ reason }) => (reason ? `No work: ${reason}` : "No work");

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
      return el("div", { class: `pause ${pause.kind}`, style }, words);
    });
}
