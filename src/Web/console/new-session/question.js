/** @import { Field } from '../../protocol/types.js' */
import { exactly, listed } from '../../protocol/words.js';
import { columns, more, note, row, stack } from '../../ui/blocks.js';
import { button, labelled } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { readTypedNumber, readTypedNumbers } from '../../ui/typed-number.js';

/** @typedef {{ name: string, type: string }} Named */

const KINDS = { number: 'A number', choice: 'A choice', vector: 'A list of numbers' };
const STATISTICS = /** @type {const} */ (['variance', 'geometricMean']);

/** The controls of one question. @param {() => void} remove */
export function questionEditor(remove) {
  const name = h('input', { maxlength: 200, placeholder: 'Yearly salary' });
  const kind = h('select', {}, ...Object.entries(KINDS).map(([value, label]) => h('option', { value }, label)));
  const [min, max, buckets] = [h('input', { value: 0 }), h('input'), h('input', { placeholder: '50000; 75000; 100000' })];
  const [decimals, length] = [h('input', { type: 'number', min: 0, max: 18, value: 0 }), h('input', { type: 'number', min: 1, value: 2 })];
  const ticks = { variance: h('input', { type: 'checkbox' }), geometricMean: h('input', { type: 'checkbox' }) };
  const [options, groupBy, weightBy, regressOn] = [h('textarea', { rows: 3 }), h('select'), h('select'), h('select')];
  const [rangeEcho, bucketEcho] = [note(), note()];

  // On unless the organiser turns it off, wherever the other statistics allow it.
  let wantsWeightedOnly = true;
  const weightedOnly = h('input', { type: 'checkbox' });
  weightedOnly.addEventListener('input', () => wantsWeightedOnly = weightedOnly.checked);
  const weightedOnlyTick = h('label', { class: 'tick' }, weightedOnly, 'Publish only the weighted mean, and not the plain one');

  /** @type {[HTMLElement, string[]][]} */
  const parts = [];
  const only = (/** @type {HTMLElement} */ part, /** @type {string[]} */ ...types) => {
    parts.push([part, types]);
    return part;
  };
  const element = h('div', { class: 'question stack', role: 'group', 'aria-label': 'Question' },
    h('div', { class: 'split' }, labelled('Question', name), labelled('Answer', kind)),
    only(labelled('Options', options, 'One on each line.'), 'choice'),
    only(stack(
      columns(labelled('Minimum', min), labelled('Maximum', max), labelled('Decimals', decimals),
        only(labelled('How many', length), 'vector')),
      rangeEcho,
      more('More statistics',
        only(h('label', { class: 'tick' }, ticks.variance, 'Variance and standard deviation'), 'number'),
        only(h('label', { class: 'tick' }, ticks.geometricMean, 'Geometric mean'), 'number'),
        only(labelled('Histogram edges', buckets, bucketEcho), 'number'),
        columns(only(labelled('Group by', groupBy), 'number'), labelled('Weight by', weightBy),
          only(labelled('Trend with', regressOn), 'number')),
        weightedOnlyTick)),
    'number', 'vector'),
    only(row(button('Remove', remove, 'quiet danger'))));

  const named = () => ({ name: name.value.trim(), type: kind.value });
  const bounds = () => [min, max].map(input => readTypedNumber(input.value, navigator.language));
  const edges = () => readTypedNumbers(buckets.value, navigator.language);
  const echo = (/** @type {string | undefined} */ number) => number ? exactly(number) : '?';

  /** @param {Named[]} all */
  function refresh(all) {
    for (const [part, types] of parts) part.hidden = types.length > 0 ? !types.includes(kind.value) : all.length === 1;
    for (const [select, type] of /** @type {const} */ ([[groupBy, 'choice'], [weightBy, 'number'], [regressOn, 'number']])) {
      offer(select, all.filter(other => other.type === type && other.name && other.name !== named().name));
    }
    const [least, most] = bounds();
    rangeEcho.textContent = least && most
      ? `Answers outside ${echo(least)} to ${echo(most)} are refused.`
      : 'Every number needs both bounds.';
    bucketEcho.textContent = edges().length > 0
      ? `A new range starts at ${listed(edges().map(echo))}.`
      : 'Ascending, with semicolons between.';
  }

  /** @param {boolean} isPossible */
  function offerWeightedOnly(isPossible) {
    weightedOnlyTick.hidden = !isPossible;
    weightedOnly.checked = isPossible && wantsWeightedOnly;
  }

  /** What is asked for besides the mean. It can be read before the bounds are complete. @returns {Field} */
  function figures() {
    if (kind.value === 'choice') return { type: 'choice' };
    const weighting = { weightBy: weightBy.value || undefined, weightedOnly: weightedOnly.checked || undefined };
    if (kind.value === 'vector') return { type: 'vector', ...weighting };

    const statistics = STATISTICS.filter(statistic => ticks[statistic].checked);
    return {
      type: 'number',
      ...weighting,
      statistics: statistics.length > 0 ? statistics : undefined,
      buckets: edges().length > 0 ? edges().map(String) : undefined,
      groupBy: groupBy.value || undefined,
      regressOn: regressOn.value || undefined,
    };
  }

  /** @returns {Field} */
  function read() {
    if (kind.value === 'choice') return { type: 'choice', options: options.value.split('\n').map(option => option.trim()).filter(Boolean) };
    const [least, most] = bounds();
    if (!least || !most || !decimals.value) throw new Error(`'${named().name}' needs a minimum, a maximum and its decimals, as numbers.`);
    const field = { ...figures(), min: least, max: most, decimals: decimals.valueAsNumber };
    if (kind.value === 'vector') return { ...field, length: length.valueAsNumber };
    if (edges().includes(undefined)) throw new Error(`A histogram edge of '${named().name}' is not a number.`);
    return field;
  }

  /** @param {Partial<Field>} members */
  function change(members) {
    const wanted = { ...figures(), ...members };
    for (const statistic of STATISTICS) ticks[statistic].checked = Boolean(wanted.statistics?.includes(statistic));
    groupBy.value = wanted.groupBy ?? '';
    weightBy.value = wanted.weightBy ?? '';
    regressOn.value = wanted.regressOn ?? '';
    wantsWeightedOnly ||= Boolean(wanted.weightedOnly);
  }

  return { element, named, refresh, offerWeightedOnly, figures, read, change };
}

/**
 * Keeps the pick while its question is being reworded.
 * @param {HTMLSelectElement} select
 * @param {Named[]} questions
 */
function offer(select, questions) {
  const [picked, position, isSameList] = [select.value, select.selectedIndex, select.length === questions.length + 1];
  fill(select, h('option', { value: '' }, 'Nothing'),
    ...questions.map(({ name }) => h('option', { value: name, selected: name === picked }, name)));
  if (isSameList) select.selectedIndex = position;
}
