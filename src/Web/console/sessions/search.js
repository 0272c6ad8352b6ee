import { columns, row } from '../../ui/blocks.js';
import { labelled } from '../../ui/controls.js';
import { h } from '../../ui/dom.js';

/** @param {(query: string) => unknown} find It is given the filters of the API's list. */
export function searchForm(find) {
  const [name, from, to] = ['search', 'date', 'date'].map(type => h('input', { type }));

  /** @param {Event} event */
  function submit(event) {
    event.preventDefault();
    const filters = { name: name.value.trim(), createdAfter: midnight(from.value, 0), createdBefore: midnight(to.value, 1) };
    find(String(new URLSearchParams(Object.entries(filters).filter(([, value]) => value))));
  }

  return h('form', { class: 'stack', role: 'search', submit },
    columns(labelled('Name holds', name), labelled('Created from', from), labelled('Created until', to)),
    row(h('button', {}, 'Find')));
}

/** In the reader's time zone. @param {string} date @param {number} daysLater */
function midnight(date, daysLater) {
  if (!date) return '';
  const time = new Date(`${date}T00:00`);
  time.setDate(time.getDate() + daysLater);
  return time.toISOString();
}
