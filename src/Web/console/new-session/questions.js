/** @import { Field, Fields } from '../../protocol/types.js' */
import { exactly, listed } from '../../protocol/words.js';
import { columns, more, note, row, stack } from '../../ui/blocks.js';
import { button, labelled } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { readTypedNumber, readTypedNumbers } from '../../ui/typed-number.js';

/** @typedef {{ name: string, type: string }} Named */

const KINDS = { number: 'A number', choice: 'A choice', vector: 'A list of numbers' };

/** The session's fields. What it reads has its defaults filled in, as the terms have. */
export function questionsEditor() {
  /** @type {Set<ReturnType<typeof questionEditor>>} */
  const editors = new Set();
  const list = stack();

  function refresh() {
    const all = [...editors].map(editor => editor.named());
    for (const editor of editors) editor.refresh(all);
  }

  function add() {
    const editor = questionEditor(() => {
      editors.delete(editor);
      editor.element.remove();
      refresh();
    });
    editors.add(editor);
    list.append(editor.element);
    refresh();
    editor.element.querySelector('input')?.focus();
  }

  list.addEventListener('input', refresh);
  add();
  return {
    element: stack(list, row(button('Add a question', add))),
    /** @returns {Fields} */
    read() {
      const names = [...editors].map(editor => editor.named().name);
      if (names.includes('') || new Set(names).size < names.length) throw new Error('Give each question a wording of its own.');
      return Object.fromEntries([...editors].map((editor, at) => [names[at], editor.read()]));
    },
  };
}

/** @param {() => void} remove */
function questionEditor(remove) {
  const name = h('input', { maxlength: 200, placeholder: 'Yearly salary' });
  const kind = h('select', {}, ...Object.entries(KINDS).map(([value, label]) => h('option', { value }, label)));
  const [min, max, buckets] = [h('input', { value: 0 }), h('input'), h('input', { placeholder: '50000; 75000; 100000' })];
  const [decimals, length] = [h('input', { type: 'number', min: 0, max: 18, value: 0 }), h('input', { type: 'number', min: 1, value: 2 })];
  const [variance, geometricMean] = [h('input', { type: 'checkbox' }), h('input', { type: 'checkbox' })];
  const [options, groupBy, weightBy, regressOn] = [h('textarea', { rows: 3 }), h('select'), h('select'), h('select')];
  const [rangeEcho, bucketEcho] = [note(), note()];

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
        only(h('label', { class: 'tick' }, variance, 'Variance and standard deviation'), 'number'),
        only(h('label', { class: 'tick' }, geometricMean, 'Geometric mean'), 'number'),
        only(labelled('Histogram edges', buckets, bucketEcho), 'number'),
        columns(only(labelled('Group by', groupBy), 'number'), labelled('Weight by', weightBy),
          only(labelled('Trend with', regressOn), 'number')))),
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

  /** @returns {Field} */
  function read() {
    if (kind.value === 'choice') return { type: 'choice', options: options.value.split('\n').map(option => option.trim()).filter(Boolean) };
    const [least, most] = bounds();
    if (!least || !most || !decimals.value) throw new Error(`'${named().name}' needs a minimum, a maximum and its decimals, as numbers.`);
    const shared = { min: least, max: most, decimals: decimals.valueAsNumber, weightBy: weightBy.value || undefined };
    if (kind.value === 'vector') return { type: 'vector', ...shared, length: length.valueAsNumber };

    if (edges().includes(undefined)) throw new Error(`A histogram edge of '${named().name}' is not a number.`);
    const statistics = /** @type {const} */ (['variance', 'geometricMean'])
      .filter(statistic => ({ variance, geometricMean })[statistic].checked);
    return {
      type: 'number',
      ...shared,
      statistics: statistics.length > 0 ? statistics : undefined,
      buckets: edges().length > 0 ? edges().map(String) : undefined,
      groupBy: groupBy.value || undefined,
      regressOn: regressOn.value || undefined,
    };
  }

  return { element, named, refresh, read };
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
