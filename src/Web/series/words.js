/** @import { Schedule } from '../protocol/series/types.js' */
import { counted } from '../protocol/words.js';

/** The longest first. */
export const UNITS = /** @type {[string, number][]} */ (
  Object.entries({ week: 604_800, day: 86_400, hour: 3600, minute: 60, second: 1 }));

/** @param {Schedule | undefined} schedule */
export function howOften(schedule) {
  if (!schedule) return 'Opened by the organiser';
  const [unit, seconds] = UNITS.find(([, length]) => schedule.everySeconds % length === 0) ?? ['second', 1];
  return `Every ${schedule.everySeconds === seconds ? unit : counted(schedule.everySeconds / seconds, unit)}`;
}

/** In milliseconds since 1970. @param {Schedule} schedule @param {number} number */
export const startOf = ({ start, everySeconds }, number) => Date.parse(start) + (number - 1) * everySeconds * 1000;

/** By its period, in the reader's time zone, or else by its number. @param {Schedule | undefined} schedule @param {number} number */
export function sessionLabel(schedule, number) {
  if (!schedule) return `Session ${number}`;
  const format = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: schedule.everySeconds % 60 ? 'medium' : 'short' });
  return format.formatRange(startOf(schedule, number), startOf(schedule, number + 1));
}
