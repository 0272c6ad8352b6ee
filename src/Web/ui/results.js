/** @import { Exact, Field, FieldResult, Fields, Figure, Result } from '../protocol/types.js' */
import { bucketRanges, counted, exactly, listed, roughly } from '../protocol/words.js';
import { bar, card, more, note, stack, table } from './blocks.js';
import { h } from './dom.js';
import { plusOrMinus } from './margins.js';

const POSITIONS_SHOWN = 20;
const NOISY = 'These figures carry noise. Each true figure lies within the margin after its ± sign 19 times in 20.';

/**
 * A card for each field.
 * @param {Fields} fields
 * @param {Result} result
 */
export function resultView(fields, result) {
  const results = new Map(Object.entries(result.fields));
  const byKind = Object.entries(fields).sort(([, a], [, b]) => Number(a.type === 'choice') - Number(b.type === 'choice'));
  const isNoisy = [...results.values()].some(figures => figures.margins);
  return stack(isNoisy && note(NOISY), ...byKind.map(([name, field]) => {
    const figures = results.get(name) ?? {};
    if (field.type === 'choice') return card(name, choiceChart(field, figures));
    if (field.type === 'vector') return card(name, ...vectorView(field, figures));
    return card(name, ...numberView(field, figures, result.count));
  }));
}

/** @param {Field} field @param {FieldResult} figures @param {number} count */
function numberView(field, figures, count) {
  const [[headline, mean, margin], ...others] = statisticsOf(field, figures);
  const groups = Object.entries(figures.groups ?? {});
  const exact = (/** @type {string} */ heading, /** @type {FieldResult} */ some) =>
    table([heading, 'Value'], statisticsOf(field, some).map(([label, figure, within]) =>
      [label, figure === null ? 'Undefined' : withMargin(figure, within)]));
  return [
    h('div', {}, h('p', { class: 'headline' }, shown(field, mean, margin)),
      note(`${headline}${field.weightedOnly ? ', over' : ' of'} ${counted(count, 'answer')}`)),
    others.length > 0 && h('dl', { class: 'figures' },
      ...others.map(([label, figure, within]) => h('div', {}, h('dt', {}, label), h('dd', {}, shown(field, figure, within))))),
    histogram('Distribution', field, figures),
    groups.length > 0 && groupChart(field, groups),
    figures.withheld && note(`Withheld to protect small groups: ${listed(figures.withheld)}.`),
    ...Object.entries(figures.reasons ?? {}).filter(([member]) => member !== 'withheld').map(([, reason]) => note(reason)),
    more(figures.margins ? 'All figures' : 'All digits', exact('Everyone', figures),
      ...groups.flatMap(([group, some]) => some.count ? [exact(group, some), histogram(`Distribution in ${group}`, field, some)] : [])),
  ];
}

/** @param {Field} field @param {FieldResult} figures */
function statisticsOf({ weightBy, regressOn }, { margins = {}, regression, ...figures }) {
  const labels = {
    mean: 'Mean',
    sum: 'Sum',
    standardDeviation: 'Standard deviation',
    variance: 'Variance',
    geometricMean: 'Geometric mean',
    weightedMean: `Mean weighted by ${weightBy}`,
    slope: `Slope on ${regressOn}`,
    intercept: 'Intercept',
    correlation: 'Correlation',
  };
  const all = new Map(Object.entries({ ...figures, ...regression }));
  return /** @type {[string, Exact | null, Exact | undefined][]} */ (Object.entries(labels)
    .map(([name, label]) => [label, all.get(name), margins[name]]).filter(([, figure]) => figure !== undefined));
}

/** @param {Field} field @param {FieldResult} figures */
function vectorView(field, { mean, sum, weightedMean, margins = {}, reasons = {} }) {
  const all = [
    { label: 'Mean', figure: mean, margin: margins.mean },
    { label: 'Sum', figure: sum, margin: margins.sum },
    { label: `Weighted by ${field.weightBy}`, figure: weightedMean, margin: margins.weightedMean },
  ].filter(({ figure }) => figure !== undefined);
  const length = field.length ?? 0;
  return [
    table(['Position', ...all.map(({ label }) => label)], Array.from({ length: Math.min(length, POSITIONS_SHOWN) }, (_, at) =>
      [String(at), ...all.map(({ figure, margin }) => shown(field, Array.isArray(figure) ? figure[at] : null, margin))])),
    length > POSITIONS_SHOWN &&
      note(`The first ${POSITIONS_SHOWN} of ${counted(length, 'position')}. The organiser's download has them all.`),
    ...Object.values(reasons).map(reason => note(reason)),
  ];
}

/** @param {Field} field @param {FieldResult} figures */
function choiceChart({ options = [] }, { counts = {}, margins }) {
  return chart('Answers', options.map(option => countBar(option, counts[option], margins?.counts)));
}

/** @param {string} label @param {number} count @param {Exact} [margin] */
const countBar = (label, count, margin) => ({ label, size: count, margin, text: withMargin(count, margin) });

/** @param {string} title @param {Field} field @param {FieldResult} figures */
function histogram(title, { buckets = [] }, { histogram: counts, margins }) {
  const ranges = bucketRanges(buckets.map(exactly));
  return counts && chart(title, counts.map((count, at) => countBar(ranges[at], count, margins?.histogram)));
}

/**
 * Bars start at zero, or at the field's minimum if a mean is negative.
 * @param {Field} field
 * @param {[string, FieldResult][]} groups
 */
function groupChart(field, groups) {
  const figure = field.weightedOnly ? 'weightedMean' : 'mean';
  const means = groups.map(([, some]) => some[figure]);
  const base = means.some(mean => Number(mean) < 0) ? Math.min(0, Number(field.min)) : 0;
  const title = `${field.weightedOnly ? 'Weighted mean' : 'Mean'} by ${field.groupBy}`;
  return chart(base ? `${title}, with bars from ${exactly(field.min ?? 0)}` : title, groups.map(([group, { count = 0, margins }], at) => ({
    label: `${group} (${withMargin(count, margins?.count)})`,
    size: Number(means[at] ?? base) - base,
    margin: margins?.[figure],
    text: count ? shown(field, means[at], margins?.[figure]) : 'None',
  })));
}

/**
 * A table, so that it reads well without its bars. Only their lengths pass through doubles.
 * @param {string} title
 * @param {{ label: string, size: number, margin?: Exact, text: string }[]} bars
 */
function chart(title, bars) {
  const longest = Math.max(...bars.map(({ size, margin = 0 }) => size + Number(margin)));
  return h('table', { class: 'chart' }, h('caption', {}, title), h('tbody', {}, ...bars.map(({ label, size, margin = 0, text }) =>
    h('tr', {}, h('th', { scope: 'row' }, label), h('td', {}, bar(size / longest, Number(margin) / longest)), h('td', {}, text)))));
}

/** @param {Exact} figure @param {Exact} [margin] */
const withMargin = (figure, margin) => margin === undefined ? exactly(figure) : `${exactly(figure)} ${plusOrMinus(margin)}`;

/**
 * A noisy figure comes with no more digits than it means.
 * @param {Field} field @param {Figure | undefined} figure @param {Exact} [margin]
 */
function shown({ decimals = 0 }, figure, margin) {
  if (typeof figure === 'object' || figure === undefined) return 'Undefined';
  return margin === undefined ? roughly(figure, decimals + 2) : withMargin(figure, margin);
}
