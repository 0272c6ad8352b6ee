/** @import { Fields, Result } from '../types.js' */

/**
 * The choices in whose groups a field has sums. A grouped field takes its weight and its regressor along.
 * @param {string} name @param {Fields} fields
 */
export function choicesSplitting(name, fields) {
  const choices = Object.entries(fields)
    .filter(([grouped, { weightBy, regressOn }]) => [grouped, weightBy, regressOn].includes(name))
    .flatMap(([, { groupBy }]) => groupBy ?? []);
  return [...new Set(choices)].sort();
}

/**
 * The fewest inputs whose sums anyone can have: those of a published group, or of all withheld ones together.
 * @param {string} grouped A field's name. @param {Result} result
 */
export function smallestPart(grouped, { count, fields }) {
  const published = Object.values(fields[grouped]?.groups ?? {}).map(group => group.count ?? 0);
  const withheld = published.reduce((rest, size) => rest - size, count);
  return Math.min(...[...published, withheld].filter(size => size > 0));
}
