/** @file One control for each kind of field. */

/** @import { Field } from '../protocol/index.js' */
import { decimalOf, plain } from '../protocol/decimal.js';
import { numberReader } from '../protocol/values.js';
import { counted, exactly, listed } from '../protocol/words.js';
import { labelled, radios } from '../ui/controls.js';
import { h, newId } from '../ui/dom.js';
import { readTypedNumber, readTypedNumbers } from '../ui/typed-number.js';

/** @typedef {{ value: string | string[], understood: string }} Answer */
/** @typedef {Answer | { problem: string }} Reading */

const MOST_RADIOS = 8;

/**
 * A labelled control, and a check that shows how its text was understood, or what is wrong.
 * @param {string} name
 * @param {Field} field
 */
export function question(name, field) {
  const echo = h('p', { class: 'echo', 'aria-live': 'polite', id: newId() });
  const { element, control, read } = field.options ? choice(name, field.options, echo) : numbers(name, field, echo);

  /** @param {boolean} isFinal Half-typed text is not yet a mistake. @returns {Answer | undefined} */
  function check(isFinal) {
    const reading = read();
    const isWrong = 'problem' in reading;
    if (isWrong) echo.textContent = isFinal ? reading.problem : '';
    else echo.textContent = field.options ? '' : `Understood as ${reading.understood}`;
    echo.classList.toggle('wrong', isWrong);
    control.setAttribute('aria-invalid', String(isWrong && isFinal));
    return isWrong ? undefined : reading;
  }

  element.addEventListener('input', () => check(false));
  return { name, element, check: () => check(true), focus: () => (control.querySelector('input') ?? control).focus() };
}

/** @param {string} name @param {string[]} options @param {HTMLElement} echo */
function choice(name, options, echo) {
  /** @param {string | undefined} value @returns {Reading} */
  const reading = value => value ? { value, understood: value } : { problem: 'Pick one.' };
  if (options.length > MOST_RADIOS) {
    const control = h('select', {}, h('option', { value: '' }, 'Pick one'), ...options.map(value => h('option', { value }, value)));
    return { element: labelled(name, control, echo), control, read: () => reading(control.value) };
  }
  const { element, value } = radios(name, options.map(option => ({ value: option, label: option })));
  element.append(echo);
  element.setAttribute('aria-describedby', echo.id);
  return { element, control: element, read: () => reading(value()) };
}

/** @param {string} name @param {Field} field @param {HTMLElement} echo */
function numbers(name, field, echo) {
  const { min = 0, max = 0, decimals = 0, length } = field;
  const range = `from ${exactly(min)} to ${exactly(max)}`;
  const precision = decimals === 0 ? 'a whole number' : counted(decimals, 'decimal');

  // A phone's decimal keypad has no minus sign. Spelling checks and autofill would copy the value elsewhere.
  const privately = { autocomplete: 'off', spellcheck: 'false' };
  const control = length
    ? h('textarea', { rows: 3, ...privately })
    : h('input', { inputmode: String(min).startsWith('-') ? 'text' : 'decimal', ...privately });
  const readNumber = numberReader(field);

  /** @returns {Reading} */
  function read() {
    const typed = length ? readTypedNumbers(control.value, navigator.language) : [readTypedNumber(control.value, navigator.language)];
    if (length && typed.length !== length) return { problem: `Enter ${counted(length, 'number')}. There are ${typed.length} now.` };
    const [kept, texts] = [/** @type {string[]} */ ([]), typed.map(text => text ?? '')];
    for (const [at, text] of texts.entries()) {
      const reading = readNumber(text);
      const place = length ? `Number ${at + 1}: ` : '';
      const understood = text && `This reads as ${exactly(text)}. `;
      if ('code' in reading) return { problem: `${place}${understood}Enter a number ${range}, with no unit.` };
      kept.push(plain(decimalOf(reading.units, decimals)));
    }
    const rounding = kept.some((text, at) => text !== texts[at]) ? ` (rounded to ${precision})` : '';
    return { value: length ? texts : texts[0], understood: listed(kept.map(exactly), 20) + rounding };
  }

  const hint = length ? `${counted(length, 'number')} ${range}, one on each line.` : `A number ${range}.`;
  return { element: labelled(name, control, hint, echo), control, read };
}
