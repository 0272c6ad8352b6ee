/** @import { Connection } from '../protocol/connection.js' */
import { exactly, when } from '../protocol/words.js';
import { card, note, pageHeading, table } from '../ui/blocks.js';
import { h } from '../ui/dom.js';
import { access } from './api.js';
import { pagedTable } from './paged-table.js';

/** @typedef {{ time: string, actor: string, action: string, target: string }} AuditEntry */

const QUOTAS = {
  activeSessions: 'Unfinished sessions',
  sessions: 'Sessions',
  series: 'Series',
  graphs: 'Graphs',
  storedBytes: 'Stored bytes',
  keys: 'Keys',
};

/** @param {string} id */
const idOf = id => h('span', { class: 'id small' }, id);

/** @param {Connection} api */
export async function accountPage(api) {
  const usage = await api.send('GET', 'usage');
  const log = access.isFull && await pagedTable(api, 'audit', (/** @type {AuditEntry[]} */ entries) =>
    table(['When', 'What', 'To', 'Who'], entries.map(({ time, action, target, actor }) =>
      [h('time', { datetime: time }, when(time)), action, idOf(target), idOf(actor)]), [2]));
  if (log) log.setAttribute('aria-label', 'Audit log');
  return [
    pageHeading('Account', `Tenant ${usage.tenant} · ${access.isFull ? 'full' : 'read-only'} access`),
    card('Usage',
      table(['What', 'Used', 'Quota'], Object.entries(QUOTAS).map(([name, label]) =>
        [label, exactly(usage[name].used), exactly(usage[name].quota)])),
      note(usage.keepSeconds ? `By default a session is erased ${exactly(usage.keepSeconds)} seconds after its end.`
        : 'By default a session is kept until it is deleted.', ' Your operator sets this, and the quotas.')),
    log && h('h2', {}, 'Audit log'),
    log,
  ];
}
