/** @import { PrivacyLoss } from '../../protocol/types.js' */
import { BlindMeanError } from '../../protocol/index.js';
import { isWithin, RANGES } from '../../protocol/release/noise/accounting.js';
import { columns, problem, stack } from '../../ui/blocks.js';
import { labelled } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';

const USUAL = { epsilon: '1', delta: '0.000001' };

/** Whether to add noise, and how much. */
export function noiseEditor() {
  const tick = h('input', { type: 'checkbox' });
  const epsilon = h('input', { type: 'number', step: 'any', min: 0, placeholder: USUAL.epsilon });
  const delta = h('input', { type: 'number', step: 'any', min: 0, placeholder: USUAL.delta });
  const amounts = columns(
    labelled('Epsilon (ε)', epsilon, 'Smaller hides each answer better, and blurs the figures more.'),
    labelled('Delta (δ)', delta, 'The chance that ε does not cover. Keep it tiny.'));
  amounts.hidden = true;
  const errors = stack();

  /** @param {HTMLInputElement} input @param {'epsilon' | 'delta'} name */
  function typedIn(input, name) {
    const value = input.value || USUAL[name];
    if (!input.validity.badInput && isWithin(value, RANGES[name])) return value;
    throw new BlindMeanError('invalid-noise', `The noise's ${name} must be a number from ${RANGES[name].join(' to ')}.`);
  }

  /** It throws while a number is out of range. @returns {PrivacyLoss | undefined} */
  const read = () => tick.checked ? { epsilon: typedIn(epsilon, 'epsilon'), delta: typedIn(delta, 'delta') } : undefined;

  /** Says why no margins are shown. */
  function check() {
    amounts.hidden = !tick.checked;
    fill(errors);
    try {
      read();
    } catch (error) {
      fill(errors, problem('There is no such noise', error));
    }
  }

  return {
    element: h('div', { class: 'stack', input: check },
      h('label', { class: 'option' }, tick, h('span', {}, 'Add noise to the figures', h('span', { class: 'muted small' },
        'Differential privacy: it limits what anyone learns of one answer, whatever else they know. It needs many participants.'))),
      amounts,
      errors),
    read,

    /** Goes back to the usual ε. */
    reset: () => epsilon.value = '',
  };
}
