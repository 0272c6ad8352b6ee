/** @import { Session } from '../protocol/types.js' */
import { formOf } from '../protocol/forms/index.js';
import { exactly, listed, when } from '../protocol/words.js';
import { bar, loading, note } from './blocks.js';
import { fill, h } from './dom.js';

/** How far an unfinished session has come. It is redrawn only on a change, so that a screen reader hears each change once. */
export function progressView() {
  const element = h('div', { class: 'stack tight', 'aria-live': 'polite' });
  let last = '';

  /** @param {Session} session */
  function update(session) {
    const { state, progress, deadline, minAgents, closeAfter } = session;
    const now = JSON.stringify([state, progress, deadline]);
    if (now === last) return;
    last = now;
    const { agents, submitted, waitingFor = [], roundDeadline } = progress;
    const { awaited: shown, whenLate = 'there is no result' } = formOf(session).words;
    const awaited = waitingFor.map(shown);
    const enough = closeAfter ? exactly(closeAfter) : 'all';
    const step = awaited.length > 0 ? `Waiting for ${listed(awaited)}.` : 'Adding up the masked values.';
    fill(element,
      h('p', {}, h('strong', {}, `${exactly(submitted)} of ${exactly(agents)}`), ' have answered'),
      bar(submitted / agents),
      state === 'collecting'
        ? note(`It closes on ${when(deadline)}, or sooner if ${enough} answer or the organiser closes it. `,
          `A result needs ${exactly(minAgents)} answers.`)
        : loading(`Closed. ${step}`),
      state !== 'collecting' && roundDeadline && note(`If this step is not done by ${when(roundDeadline)}, ${whenLate}.`));
  }

  return { element, update };
}
