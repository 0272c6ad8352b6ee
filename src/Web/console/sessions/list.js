/** @import { Connection } from '../../protocol/connection.js' */
/** @import { Session } from '../../protocol/types.js' */
import { exactly, when } from '../../protocol/words.js';
import { emptyState, more, pageHeading, stack, table } from '../../ui/blocks.js';
import { attempt } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { pagedTable } from '../paged-table.js';
import { searchForm } from './search.js';
import { stateBadge, titleOf, trustLabel } from './state.js';

/** @param {Connection} api */
export async function sessionsPage(api) {
  const create = h('a', { class: 'button primary', href: '#/sessions/new' }, 'New session');
  const list = await pagedTable(api, 'sessions', draw);
  const [found, errors] = [stack(list), stack()];
  const nothing = emptyState('No session matches', 'Try fewer letters, or other dates.');
  const find = async (/** @type {string} */ query) => fill(found, await pagedTable(api, `sessions?${query}`, draw) ?? nothing);
  const search = searchForm(query => attempt(errors, 'The search failed', () => find(query))());
  return [
    pageHeading('Sessions', 'Each one asks a group for numbers, publishes their statistics, and shows you who took part.', list && create),
    list && more('Find sessions', search, errors),
    list ? found : emptyState('No sessions yet', 'Paste a list of names, ask a question, and send each person a link.', create),
  ];
}

/** @param {Session[]} sessions */
const draw = sessions => table(['Name', 'Privacy', 'Created', 'Answers', 'State'], sessions.map(session => [
  h('a', { href: `#/sessions/${session.id}` }, titleOf(session)),
  trustLabel(session),
  when(session.createdAt),
  `${exactly(session.progress.submitted)} of ${exactly(session.progress.agents)}`,
  stateBadge(session),
]), [1, 2]);
