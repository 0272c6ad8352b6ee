/** @import { Connection } from '../../protocol/connection.js' */
/** @import { Session } from '../../protocol/types.js' */
/** @import { Invitation } from '../api.js' */
import { randomId } from '../../protocol/bytes.js';
import { ORGANISER } from '../../protocol/forms/helpers/names.js';
import { formOf } from '../../protocol/forms/index.js';
import { badge, card, note, notice, row, stack, table } from '../../ui/blocks.js';
import { attempt, button, confirmed } from '../../ui/controls.js';
import { toCsv } from '../../ui/csv.js';
import { fill } from '../../ui/dom.js';
import { download } from '../../ui/download.js';

const MOST_SHOWN = 100;

/**
 * Each one's link, and in a session who has answered. A session of a series leaves the links to its series.
 * @param {Connection} api
 * @param {'sessions' | 'series'} kind
 * @param {Pick<Session, 'id' | 'trust' | 'helpers' | 'series'>} session Or the series.
 * @param {string | undefined} fingerprint
 */
export async function invitationsCard(api, kind, session, fingerprint) {
  const path = `${kind}/${session.id}/invitations`;
  const [hasStatus, hasLinks] = [kind === 'sessions', !session.series];
  const shown = (/** @type {any[]} */ [name, status, link]) => [name, ...hasStatus ? [status] : [], ...hasLinks ? [link] : []];
  const [list, messages] = [stack(), stack()];
  const linkOf = (/** @type {Invitation} */ { url }) => fingerprint ? `${url}&terms=${fingerprint}` : url;
  const isToSend = (/** @type {Invitation} */ { agent, role }) => role !== 'helper' || agent !== ORGANISER;
  const everyone = async () => /** @type {Invitation[]} */ (await api.list(path)).filter(isToSend);

  /** @param {string} label @param {() => Promise<string> | string} text @param {string} [style] */
  function copyButton(label, text, style) {
    const copy = button(label, attempt(messages, 'Nothing was copied', async () => {
      if (!navigator.clipboard) throw new Error('Browsers copy only over HTTPS or on localhost. Export the links instead.');
      await navigator.clipboard.writeText(await text());
      copy.textContent = 'Copied';
      setTimeout(() => copy.textContent = label, 2000);
    }), style);
    copy.setAttribute('aria-live', 'polite');
    return copy;
  }

  /** @param {Invitation} seat */
  const replaceButton = seat => button('Replace link', attempt(messages, 'The link was not replaced', async () => {
    const consequence = 'The present link stops working. What was sent with it stands, and a device that has begun cannot go on.';
    if (!await confirmed(`Replace the link for ${seat.agent}?`, consequence, 'Replace')) return;
    Object.assign(seat, await api.send('POST', `${path}/reissue`, { body: { agent: seat.agent }, idempotencyKey: randomId() }));
    fill(messages, notice('good', 'The link is replaced', `Copy the new one, and send it to ${seat.agent}.`));
  }), 'quiet');

  /** @type {{ items: Invitation[], next: string | null }} */
  const first = await api.send('GET', `${path}?limit=${MOST_SHOWN}`);
  const rows = first.items.filter(isToSend).map(seat => ({ seat, status: row(statusOf(seat)) }));
  fill(list,
    table(shown(['Name', 'Status', 'Link']), rows.map(({ seat, status }) =>
      shown([seat.agent, status, row(copyButton('Copy link', () => linkOf(seat), 'quiet'), replaceButton(seat))]))),
    first.next && note(`These are the first ${MOST_SHOWN}. The export has everyone${hasStatus ? ', and says who has answered' : ''}.`));

  const exportAll = attempt(messages, 'Nothing was exported', async () => download(`${session.id}-invitations.csv`, 'text/csv', toCsv([
    ['agent', ...shown(['role', 'submitted', 'url'])],
    ...(await everyone()).map(seat => [seat.agent, ...shown([seat.role, seat.submitted, linkOf(seat)])]),
  ])));
  const copyAll = copyButton('Copy all', async () =>
    (await everyone()).map(seat => `Link for ${seat.agent.replace(/\s/g, ' ')}: ${linkOf(seat)}`).join('\n'));

  return {
    element: card(hasStatus ? 'Invitations' : 'Members',
      hasLinks && note('Send each link to its holder alone: whoever has it can answer in that name.'),
      hasLinks && formOf(session).trust === 'sealed' && !fingerprint && notice('warn', 'These links carry no fingerprint',
        'This browser did not create it, so it cannot vouch for the terms. Prefer the links from where it was created.'),
      row(hasLinks && copyAll, button('Export CSV', exportAll)), messages, list),

    /** Changes only the statuses, so that the keyboard keeps its place. */
    async refresh() {
      const { items } = await api.send('GET', `${path}?limit=${MOST_SHOWN}`);
      /** @type {Invitation[]} */ (items).filter(isToSend).forEach((seat, at) => fill(rows[at].status, statusOf(seat)));
    },
  };
}

/** @param {Invitation} invitation */
function statusOf({ role, submitted }) {
  const [done, awaited] = role === 'helper' ? ['Helping', 'Helper, not started'] : ['Answered', 'No answer'];
  return submitted ? badge('good', done) : badge('neutral', awaited);
}
