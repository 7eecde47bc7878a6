// Times of the week, as minutes since Monday began, and the words for a window.

import { DAY, HOUR } from "../plan/clock.js";

export const WEEK = 7 * DAY;
export const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

const twoDigits = (value) => String(value).padStart(2, "0");
const dayOf = (day) => DAYS.findIndex((name) => name.toLowerCase() === day);

export function opensAt({ day, time }) {
  const [hour, minute] = time.split(":").map(Number);
  return dayOf(day) * DAY + hour * HOUR + minute;
}

/** The week wraps round, so any number of minutes is a time of it. */
export function dayAndTime(minutes) {
  const minute = ((Math.round(minutes) % WEEK) + WEEK) % WEEK;
  const time = `${twoDigits(Math.floor((minute % DAY) / HOUR))}:${twoDigits(minute % HOUR)}`;
  return { day: DAYS[Math.floor(minute / DAY)].toLowerCase(), time };
}

export const timeWords = ({ day, time }) => `${DAYS[dayOf(day)]} ${time}`;

export const spanWords = (window) =>
  `${timeWords(window)} – ${timeWords(dayAndTime(opensAt(window) + window.hours * HOUR))}`;

export const placeWords = ({ quay, berth, position_m }) =>
  [berth ?? quay, position_m !== undefined && `${position_m} m`].filter(Boolean).join(", ");

/** As the server compares names: lists differ in case, spaces and hyphens. */
export const serviceKey = ({ service }) =>
  service
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "") || service;
