// A profile's steps as times. Past its end a profile starts again.

export const HOUR = 3600e3;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
/** A longer view is drawn as means. */
const MOST_POINTS = 1500;

/**
 * On the local clock as if it were UTC, or from 0 if the profile has no dates.
 * @param {CalendarData} calendar
 * @param {number} step
 */
export function toMs({ startMs, stepMs, gaps }, step) {
  let elapsed = step * stepMs;
  for (const [nextStep, ms] of gaps) if (nextStep <= step) elapsed += ms;
  return (startMs ?? 0) + elapsed;
}

/**
 * @param {CalendarData} calendar
 * @param {number} time
 */
export function toStep({ startMs, stepMs, gaps }, time) {
  let elapsed = time - (startMs ?? 0);
  for (const [nextStep, ms] of gaps)
    elapsed -= Math.min(ms, Math.max(0, elapsed - nextStep * stepMs));
  return elapsed / stepMs;
}

/** @param {number} time */
export function dateParts(time) {
  const date = new Date(time);
  const [day, month, year] = [date.getUTCDate(), MONTHS[date.getUTCMonth()], date.getUTCFullYear()];
  return { day, month, year, clock: date.toISOString().slice(-13, -8) };
}

/**
 * As the report's tables have it.
 * @param {CalendarData} calendar
 * @param {number} step
 */
export function showStep(calendar, step) {
  const time = toMs(calendar, step % calendar.stepCount);
  if (calendar.startMs === null) return `hour ${Number((time / HOUR).toPrecision(6))}`;
  const { day, month, year, clock } = dateParts(time);
  return `${day} ${month} ${year} ${clock}`;
}

/**
 * The steps at which the points of a view start, and the end of the last. A point spans a part or a
 * multiple of a day, so that the daily cycle does not alias.
 * @param {CalendarData} calendar
 * @param {View} view
 */
export function edgesOf({ stepMs }, [from, to]) {
  const hours = (((to - from) / MOST_POINTS) * stepMs) / HOUR;
  const span = [1, 2, 3].find((choice) => choice >= hours) ?? 24 * Math.ceil(hours / 24);
  const stride = to - from <= MOST_POINTS ? 1 : Math.max(1, Math.round((span * HOUR) / stepMs));
  const edges = [from];
  for (let step = from - (from % stride) + stride; step < to; step += stride) edges.push(step);
  return { edges: [...edges, to], stride };
}

/**
 * A period with some time on either side. One that passes the end goes on past it.
 * @param {CalendarData} calendar
 * @param {Span} span
 * @returns {View}
 */
export function viewAround({ stepCount, stepMs }, [first, count]) {
  const margin = Math.ceil(Math.max(count / 5, (24 * HOUR) / stepMs));
  const last = first + count > stepCount ? 2 * stepCount : stepCount;
  return [Math.max(0, first - margin), Math.min(last, first + count + margin)];
}
