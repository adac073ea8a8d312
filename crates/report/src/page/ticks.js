// Round values along an axis.

import { dateParts, HOUR, toMs, toStep } from "./calendar.js";

const DAY = 24 * HOUR;
const MONTH = 30.44 * DAY;
const CLOCK_SPACINGS = [0.25, 1, 3, 6, 12, 24, 48, 168, 336].map((hours) => hours * HOUR);
const MONTH_SPACINGS = [1, 2, 3, 6, 12, 24, 60, 120, 600, 1200];
/** 1 January 1970 was a Thursday, and weeks are to start on Mondays. */
const FIRST_MONDAY = 4 * DAY;

/**
 * Multiples of 1, 2 or 5 times a power of ten.
 * @param {number} least
 * @param {number} most
 * @param {number} count About how many.
 */
export function roundValues(least, most, count) {
  const wanted = (most - least) / count;
  const power = 10 ** Math.floor(Math.log10(wanted));
  const spacing = power * ([1, 2, 5].find((digit) => digit * power >= wanted) ?? 10);
  const first = Math.ceil(least / spacing);
  const length = Math.floor(most / spacing) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * spacing + 0);
}

/** @param {number} value */
export function showNumber(value) {
  const size = Math.abs(value);
  if (size > 0 && size < 1e-5) return value.toExponential(1);
  return NUMBERS.format(value);
}

const NUMBERS = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });

/**
 * @param {CalendarData} calendar
 * @param {View} view
 * @param {number} count At most how many.
 * @returns {[step: number, label: string][]}
 */
export function timeTicks(calendar, [from, to], count) {
  if (to <= calendar.stepCount) return ticksWithin(calendar, from, to, (to - from) / count);
  // What lies past the end has the times of the start.
  const spacing = (to - from) / count;
  const end = calendar.stepCount;
  const before = ticksWithin(calendar, from, end - spacing / 2, spacing);
  const after = ticksWithin(calendar, Math.max(0, from - end), to - end, spacing);
  return [...before, ...after.map(([step, label]) => tick(step + end, label))];
}

/**
 * @param {number} step
 * @param {string} label
 * @returns {[number, string]}
 */
function tick(step, label) {
  return [step, label];
}

/**
 * @param {CalendarData} calendar
 * @param {number} from
 * @param {number} to
 * @param {number} steps The least between two.
 */
function ticksWithin(calendar, from, to, steps) {
  const [start, end, apart] = [toMs(calendar, from), toMs(calendar, to), steps * calendar.stepMs];
  if (end <= start) return [];
  if (calendar.startMs === null) {
    const hours = roundValues(start / HOUR, end / HOUR, (end - start) / apart);
    return hours.map((hour) => tick(toStep(calendar, hour * HOUR), `${showNumber(hour)} h`));
  }
  const spacing = CLOCK_SPACINGS.find((choice) => choice >= apart);
  const times = spacing ? clockTimes(start, end, spacing) : monthStarts(start, end, apart / MONTH);
  return times.map((time) => {
    const { day, month, year, clock } = dateParts(time);
    const withinYear = spacing ? `${day} ${month}` : month;
    const label = month === "Jan" && !spacing ? String(year) : withinYear;
    return tick(toStep(calendar, time), clock === "00:00" ? label : clock);
  });
}

/**
 * @param {number} start
 * @param {number} end
 * @param {number} spacing
 */
function clockTimes(start, end, spacing) {
  const times = [];
  const first = Math.ceil((start - FIRST_MONDAY) / spacing) * spacing + FIRST_MONDAY;
  for (let time = first; time <= end; time += spacing) times.push(time);
  return times;
}

/**
 * @param {number} start
 * @param {number} end
 * @param {number} months The least between two.
 */
function monthStarts(start, end, months) {
  const spacing = MONTH_SPACINGS.find((choice) => choice >= months) ?? 12 * Math.ceil(months / 12);
  const times = [];
  for (
    let month = Math.floor((12 * dateParts(start).year) / spacing) * spacing;
    ;
    month += spacing
  ) {
    const time = new Date(0).setUTCFullYear(0, month, 1);
    if (!(time <= end)) return times;
    if (time >= start) times.push(time);
  }
}
