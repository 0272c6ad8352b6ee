/** @file The figures of a series that can be followed over time. There is no DOM here. */

/** @import { Exact, Field, FieldResult, Fields, Result } from '../protocol/types.js' */

/**
 * @typedef {object} Track
 * @property {string} label
 * @property {number} decimals
 * @property {(result: Result) => { value?: Exact, margin?: Exact }} read A margin is half the width of the figure's error band.
 */

const MOST_POSITIONS = 20;

/** @param {Fields} fields @returns {Track[]} */
export const tracksOf = fields => Object.entries(fields)
  .sort(([, a], [, b]) => Number(a.type === 'choice') - Number(b.type === 'choice'))
  .flatMap(([name, field]) => [
    ...figuresOf(field).map(([label, path]) => track(`${name}: ${label}`, field, result => result.fields[name], path)),
    ...(field.groupBy ? fields[field.groupBy].options ?? [] : []).flatMap(group => figuresOf(field).slice(0, 1).map(([label, path]) =>
      track(`${name}: ${label} in ${group}`, field, result => result.fields[name]?.groups?.[group], path))),
  ]);

/** Each with its path in a field's result. @param {Field} field @returns {[string, (string | number)[]][]} */
function figuresOf({ type, options = [], length = 0, statistics = [], weightBy, weightedOnly, regressOn }) {
  if (type === 'choice') return options.map(option => [option, ['counts', option]]);
  const figures = /** @type {[string, string[]][]} */ ([
    !weightedOnly && ['mean', ['mean']],
    weightBy && ['weighted mean', ['weightedMean']],
    !weightedOnly && ['sum', ['sum']],
    statistics.includes('variance') && ['standard deviation', ['standardDeviation']],
    statistics.includes('geometricMean') && ['geometric mean', ['geometricMean']],
    regressOn && [`slope on ${regressOn}`, ['regression', 'slope']],
  ].filter(Boolean));
  if (type !== 'vector') return figures;
  const [[label, path]] = figures;
  return Array.from({ length: Math.min(length, MOST_POSITIONS) }, (_, at) => [`${label} at position ${at}`, [...path, at]]);
}

/**
 * @param {string} label @param {Field} field @param {(result: Result) => FieldResult | undefined} part @param {(string | number)[]} path
 * @returns {Track}
 */
const track = (label, { decimals = 0 }, part, path) => ({
  label,
  decimals,
  read: result => ({
    value: numberAt(part(result), path),
    margin: numberAt(part(result), ['margins', path[path[0] === 'regression' ? 1 : 0]]),
  }),
});

/** @param {any} figures @param {(string | number)[]} path */
function numberAt(figures, path) {
  const found = path.reduce((inner, step) => inner && typeof inner === 'object' ? inner[step] : undefined, figures);
  return typeof found === 'number' || typeof found === 'string' ? found : undefined;
}
