/** @import { Connection } from '../../protocol/connection.js' */
/** @import { Session } from '../../protocol/types.js' */
import { exactly, when } from '../../protocol/words.js';
import { emptyState, pageHeading, table } from '../../ui/blocks.js';
import { h } from '../../ui/dom.js';
import { pagedTable } from '../paged-table.js';
import { stateBadge, titleOf, trustLabel } from './state.js';

/** @param {Connection} api */
export async function sessionsPage(api) {
  const create = h('a', { class: 'button primary', href: '#/sessions/new' }, 'New session');
  const list = await pagedTable(api, 'sessions', (/** @type {Session[]} */ sessions) =>
    table(['Name', 'Privacy', 'Created', 'Answers', 'State'], sessions.map(session => [
      h('a', { href: `#/sessions/${session.id}` }, titleOf(session)),
      trustLabel(session),
      when(session.createdAt),
      `${exactly(session.progress.submitted)} of ${exactly(session.progress.agents)}`,
      stateBadge(session),
    ]), [1, 2]));
  return [
    pageHeading('Sessions', 'Each one asks a group for numbers, and publishes their statistics and who took part.', list && create),
    list ?? emptyState('No sessions yet', 'Paste a list of names, ask a question, and send each person a link.', create),
  ];
}
