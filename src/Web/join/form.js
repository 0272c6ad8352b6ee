/** @import { Seat, Values } from '../protocol/index.js' */
import { formOfSeat } from '../protocol/forms/index.js';
import { card, note, row, stack } from '../ui/blocks.js';
import { button } from '../ui/controls.js';
import { fill, focusOn, h } from '../ui/dom.js';
import { question } from './questions.js';

/**
 * The questions, then the answers as understood: the first answer stands, so it is confirmed.
 * @param {Seat} seat
 * @param {(values: Values) => void} send
 */
export function answerForm(seat, send) {
  const questions = Object.entries(seat.fields).map(([name, field]) => question(name, field));
  const form = card('Your answer', h('form', { class: 'stack', autocomplete: 'off', submit: review },
    ...questions.map(({ element }) => element),
    row(h('button', { class: 'primary' }, 'Review'))));
  const element = stack(form);

  /** @param {Event} event */
  function review(event) {
    event.preventDefault();
    const answers = questions.map(({ name, check, focus }) => ({ name, focus, answer: check() }));
    const wrong = answers.find(({ answer }) => !answer);
    if (wrong) return wrong.focus();

    const values = Object.fromEntries(answers.map(({ name, answer }) => [name, answer?.value ?? '']));
    fill(element, card('Is this right?',
      h('dl', { class: 'figures' }, ...answers.map(({ name, answer }) => h('div', {}, h('dt', {}, name), h('dd', {}, answer?.understood)))),
      note('An answer cannot be changed once it is sent.'),
      row(button(formOfSeat(seat).words.sendButton, () => send(values), 'primary'), button('Change', change))));
    focusOn(element.querySelector('h2'));
  }

  function change() {
    fill(element, form);
    questions[0].focus();
  }

  return element;
}
