/** @import { Exact, Field, FieldResult, Fields, Figure, Result } from '../protocol/types.js' */
import { bucketRanges, counted, exactly, listed, roughly } from '../protocol/words.js';
import { bar, card, more, note, stack, table } from './blocks.js';
import { h } from './dom.js';

const POSITIONS_SHOWN = 20;

/**
 * A card for each field.
 * @param {Fields} fields
 * @param {Result} result
 */
export function resultView(fields, result) {
  const results = new Map(Object.entries(result.fields));
  const byKind = Object.entries(fields).sort(([, a], [, b]) => Number(a.type === 'choice') - Number(b.type === 'choice'));
  return stack(...byKind.map(([name, field]) => {
    const figures = results.get(name) ?? {};
    if (field.type === 'choice') return card(name, choiceChart(field, figures));
    if (field.type === 'vector') return card(name, ...vectorView(field, figures));
    return card(name, ...numberView(field, figures, result.count));
  }));
}

/** @param {Field} field @param {FieldResult} figures @param {number} count */
function numberView(field, figures, count) {
  const [[headline, mean], ...others] = statisticsOf(field, figures);
  const groups = Object.entries(figures.groups ?? {});
  const exact = (/** @type {string} */ heading, /** @type {FieldResult} */ some) =>
    table([heading, 'Value'], statisticsOf(field, some).map(([label, figure]) => [label, figure === null ? 'Undefined' : exactly(figure)]));
  return [
    h('div', {}, h('p', { class: 'headline' }, shown(field, mean)),
      note(`${headline}${field.weightedOnly ? ', over' : ' of'} ${counted(count, 'answer')}`)),
    others.length > 0 && h('dl', { class: 'figures' },
      ...others.map(([label, figure]) => h('div', {}, h('dt', {}, label), h('dd', {}, shown(field, figure))))),
    histogram('Distribution', field, figures),
    groups.length > 0 && groupChart(field, groups),
    figures.withheld && note(`Withheld to protect small groups: ${listed(figures.withheld)}.`),
    ...Object.entries(figures.reasons ?? {}).filter(([member]) => member !== 'withheld').map(([, reason]) => note(reason)),
    more('All digits', exact('Everyone', figures),
      ...groups.flatMap(([group, some]) => some.count ? [exact(group, some), histogram(`Distribution in ${group}`, field, some)] : [])),
  ];
}

/** @param {Field} field @param {FieldResult} figures */
function statisticsOf({ weightBy, regressOn }, { mean, sum, standardDeviation, variance, geometricMean, weightedMean, regression }) {
  return /** @type {[string, Exact | null][]} */ (Object.entries({
    'Mean': mean,
    'Sum': sum,
    'Standard deviation': standardDeviation,
    'Variance': variance,
    'Geometric mean': geometricMean,
    [`Mean weighted by ${weightBy}`]: weightedMean,
    [`Slope on ${regressOn}`]: regression?.slope,
    'Intercept': regression?.intercept,
    'Correlation': regression?.correlation,
  }).filter(([, figure]) => figure !== undefined));
}

/** @param {Field} field @param {FieldResult} figures */
function vectorView(field, { mean, sum, weightedMean, reasons = {} }) {
  const all = Object.entries({ Mean: mean, Sum: sum, [`Weighted by ${field.weightBy}`]: weightedMean })
    .filter(([, figure]) => figure !== undefined);
  const length = field.length ?? 0;
  return [
    table(['Position', ...all.map(([label]) => label)], Array.from({ length: Math.min(length, POSITIONS_SHOWN) }, (_, at) =>
      [String(at), ...all.map(([, figure]) => shown(field, Array.isArray(figure) ? figure[at] : null))])),
    length > POSITIONS_SHOWN &&
      note(`The first ${POSITIONS_SHOWN} of ${counted(length, 'position')}. The organiser's download has them all.`),
    ...Object.values(reasons).map(reason => note(reason)),
  ];
}

/** @param {Field} field @param {FieldResult} figures */
function choiceChart({ options = [] }, { counts = {} }) {
  return chart('Answers', options.map(option => ({ label: option, size: counts[option], text: exactly(counts[option]) })));
}

/** @param {string} title @param {Field} field @param {FieldResult} figures */
function histogram(title, { buckets = [] }, { histogram: counts }) {
  const ranges = bucketRanges(buckets.map(exactly));
  return counts && chart(title, counts.map((count, at) => ({ label: ranges[at], size: count, text: exactly(count) })));
}

/**
 * Bars start at zero, or at the field's minimum if a mean is negative.
 * @param {Field} field
 * @param {[string, FieldResult][]} groups
 */
function groupChart(field, groups) {
  const means = groups.map(([, { mean, weightedMean }]) => field.weightedOnly ? weightedMean : mean);
  const base = means.some(mean => Number(mean) < 0) ? Number(field.min) : 0;
  const title = `${field.weightedOnly ? 'Weighted mean' : 'Mean'} by ${field.groupBy}`;
  return chart(base ? `${title}, with bars from ${exactly(field.min ?? 0)}` : title, groups.map(([group, { count = 0 }], at) => ({
    label: `${group} (${exactly(count)})`,
    size: Number(means[at] ?? base) - base,
    text: count ? shown(field, means[at]) : 'None',
  })));
}

/**
 * A table, so that it reads well without its bars. Only their lengths pass through doubles.
 * @param {string} title
 * @param {{ label: string, size: number, text: string }[]} bars
 */
function chart(title, bars) {
  const longest = Math.max(...bars.map(({ size }) => size));
  return h('table', { class: 'chart' }, h('caption', {}, title), h('tbody', {}, ...bars.map(({ label, size, text }) =>
    h('tr', {}, h('th', { scope: 'row' }, label), h('td', {}, bar(size / longest)), h('td', {}, text)))));
}

/** @param {Field} field @param {Figure | undefined} figure */
const shown = ({ decimals = 0 }, figure) =>
  typeof figure === 'object' || figure === undefined ? 'Undefined' : roughly(figure, decimals + 2);
