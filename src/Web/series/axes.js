/** @file Round places for the marks on an axis. There is no DOM here. */

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const TIME_STEPS = [5000, 15_000, MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY, 2 * DAY, 7 * DAY];

/** @typedef {{ at: number, label: string }} Mark */

/** Marks at 1, 2 or 5 times a power of ten, from at or below `low` to at or above `high`. @returns {Mark[]} */
export function numberMarks(/** @type {number} */ low, /** @type {number} */ high, /** @type {number} */ most, leastStep = 0) {
  const size = Math.max(Math.abs(low), Math.abs(high)) || 1;
  const room = high - low > size * 1e-12 ? 0 : size / 10;
  const step = Math.max(leastStep, roundStep((high - low + 2 * room) / most));
  const first = Math.floor((low - room) / step);
  const format = new Intl.NumberFormat(undefined, step >= 1e5 && size < 1e3 * step
    ? { notation: 'compact', maximumSignificantDigits: 4 }
    : { maximumFractionDigits: Math.min(20, Math.max(0, -Math.floor(Math.log10(step)))) });
  return Array.from({ length: Math.ceil((high + room) / step) - first + 1 }, (_, at) => (first + at) * step)
    .map(at => ({ at, label: format.format(at) }));
}

/** Marks at round times of the reader's day, in milliseconds since 1970. @returns {Mark[]} */
export function timeMarks(/** @type {number} */ from, /** @type {number} */ to, /** @type {number} */ most) {
  const step = TIME_STEPS.find(length => (to - from) / length <= most) ?? roundStep((to - from) / most / DAY) * DAY;
  const offsetAt = (/** @type {number} */ time) => new Date(time).getTimezoneOffset() * MINUTE;
  const marks = [];
  for (let local = Math.ceil((from - offsetAt(from)) / step) * step; local + offsetAt(to) <= to; local += step) {
    const at = local + offsetAt(local + offsetAt(local));
    /** @type {Intl.DateTimeFormatOptions} */
    const style = local % DAY === 0
      ? { day: 'numeric', month: 'short', year: to - from > 300 * DAY ? '2-digit' : undefined }
      : { timeStyle: step < MINUTE ? 'medium' : 'short' };
    marks.push({ at, label: new Date(at).toLocaleString(undefined, style) });
  }
  return marks;
}

/** @param {number} least */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return ([1, 2, 5].find(factor => factor * power >= least) ?? 10) * power;
}
