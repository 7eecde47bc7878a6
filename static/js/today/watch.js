// A page that lies open all day: it follows the clock, and what others enter or publish.

import { byId } from "../dom.js";

const EVERY_MS = 60_000;
// Loading the page anew would interrupt someone who has touched it this lately.
const AT_WORK_MS = 3 * EVERY_MS;

/** Not through `api`, which would ask a wall display to sign in. */
async function read(url) {
  const answer = await fetch(url, { redirect: "manual" }).catch(() => null);
  return answer?.ok ? answer.json() : null;
}

async function isOutdated({ id, url, changed_at, version_id }) {
  const schedule = await read(url);
  const versions = await read(`/api/v1/versions?schedule_id=${id}&limit=1`);
  if (!schedule || !versions) return false;
  const isRepublished = versions.some((each) => each.id > version_id && !each.what_if);
  return isRepublished || Date.parse(schedule.updated_at) !== Date.parse(changed_at);
}

/** `tick` redraws for the time that has passed, and says whether that alone calls for a reload. */
export function keepWatch(today, tick, reload) {
  let touchedAt = Date.now();
  let hasTyped = false;
  for (const kind of ["pointerdown", "keydown", "wheel"])
    addEventListener(kind, () => {
      touchedAt = Date.now();
    });
  addEventListener("input", () => {
    hasTyped = true;
  });

  async function look() {
    if (document.hidden) return;
    const isDue = tick();
    const hasNews = await isOutdated(today);
    byId("outdated").hidden = !hasNews;
    if ((hasNews || isDue) && !hasTyped && Date.now() - touchedAt > AT_WORK_MS) reload();
  }
  setInterval(look, EVERY_MS);
  document.addEventListener("visibilitychange", look);
  byId("outdated").querySelector("button").addEventListener("click", reload);
}
