// Times in the terminal's zone, whatever the browser's own zone and its idea of the clock changes.
// Inside, a time is minutes since 1970.

export const HOUR = 60;
export const DAY = 24 * HOUR;

const MS = 60_000;
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

export const toMinute = (iso) => Date.parse(iso) / MS;
export const toIso = (minute) => new Date(minute * MS).toISOString();

export class Clock {
  #offsets;

  /** `offsets` are the server's: each is a time, and the minutes ahead of UTC from then on. */
  constructor(zone, offsets) {
    this.zone = zone;
    this.#offsets = offsets;
  }

  #offset(time) {
    return (this.#offsets.findLast(([from]) => from <= time) ?? this.#offsets[0])[1];
  }

  /** What the wall clock shows, counted as if it were UTC. */
  wall(time) {
    return Math.floor(time) + this.#offset(Math.floor(time));
  }

  /** The times at which the wall clock shows this: none or two where the clocks change. */
  timesAt(wall) {
    const guesses = new Set([wall - DAY, wall + DAY].map((near) => wall - this.#offset(near)));
    return [...guesses].filter((time) => this.wall(time) === wall);
  }

  /** Mon 4 Jan */
  day(time) {
    const date = new Date(this.wall(time) * MS);
    return `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
  }

  /** 4 Jan 2027 */
  date(time) {
    return `${this.day(time).slice("Mon ".length)} ${this.toInput(time).slice(0, 4)}`;
  }

  /** 14:20 */
  hour(time) {
    return this.toInput(time).slice(-5);
  }

  /** Mon 4 Jan 14:20 */
  full(time) {
    return `${this.day(time)} ${this.hour(time)}`;
  }

  period(start, end) {
    const until = this.daysBetween(start, end) ? this.full(end) : this.hour(end);
    return `${this.full(start)} to ${until}`;
  }

  /** How many local midnights lie between two times. */
  daysBetween(start, end) {
    return Math.floor(this.wall(end) / DAY) - Math.floor(this.wall(start) / DAY);
  }

  toInput(time) {
    return toIso(this.wall(time)).slice(0, 16);
  }

  /** Reads a datetime-local input. An hour that occurs twice is taken the first time. */
  fromInput(text) {
    const [time] = this.timesAt(toMinute(`${text}Z`));
    if (time === undefined)
      throw new Error(`The clocks skip ${text.replace("T", " ")} in ${this.zone}.`);
    return time;
  }

  /** The start of the local day, or the time itself on a day whose midnight the clocks skip. */
  midnightBefore(time) {
    return this.timesAt(Math.floor(this.wall(time) / DAY) * DAY)[0] ?? time;
  }

  /** Each whole multiple of `step` on the wall clock, from `start` to `end`. */
  ticks(start, end, step) {
    const times = [];
    const [first, last] = [Math.ceil(this.wall(start) / step) * step, this.wall(end)];
    for (let wall = first; wall <= last; wall += step) times.push(...this.timesAt(wall));
    return times.sort((one, other) => one - other);
  }
}
