/** @file What a session computes, read from its lanes so that no sum can go unmentioned: the twin of RevealedSums.cs. */

/** @import { Sum } from '../lanes.js' */
import { quote, withCommas } from '../quote.js';

const KINDS_IN_ORDER = ['value', 'square', 'product', 'weighted', 'log', 'bucket', 'option'];

/** @param {string} left @param {string} right */
const byCodeUnit = (left, right) => Number(left > right) - Number(left < right);

/** One sentence covers all of a sum's buckets, options and groups. @param {Sum[]} sums In lane order. */
export function describeSums(sums) {
  return sums
    .filter(({ term, group }) => !term.index && !group?.option)
    .sort((a, b) => byCodeUnit(a.group?.choice.name ?? '', b.group?.choice.name ?? '')
      || byCodeUnit(a.term.field.name, b.term.field.name)
      || KINDS_IN_ORDER.indexOf(a.term.kind) - KINDS_IN_ORDER.indexOf(b.term.kind))
    .map(({ term: { discloses }, group }) => group
      ? `For each option of ${quote(group.choice.name)}, ${discloses}.`
      : `${discloses[0].toUpperCase()}${discloses.slice(1)}.`);
}

/**
 * The first line says who sees who took part.
 * @param {string[]} described @param {'hosted' | 'sealed'} [trust] @param {number} [minGroup] Absent if no field is grouped.
 */
export function revealedSums(described, trust, minGroup) {
  const turnout = trust === 'hosted'
    ? "How many took part. The organiser and the service's operator also see who."
    : 'Who took part, and so how many.';
  const lines = [turnout, ...described];
  if (minGroup === undefined) return lines;
  return [...lines, `The sums of a group of fewer than ${withCommas(minGroup)} are withheld from the result and the transcript. `
    + 'The service still computes them, so its operator could read them.'];
}
