/** @import { Connection } from '../../protocol/connection.js' */
/** @import { SeriesTerms } from '../../protocol/series/types.js' */
/** @import { Invitation } from '../api.js' */
import { ORGANISER } from '../../protocol/forms/helpers/names.js';
import { openMember } from '../../protocol/index.js';
import { helpEach } from '../../series/helping.js';
import { card, loading, more, note, problem, row, stack } from '../../ui/blocks.js';
import { button } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { store } from '../api.js';
import { backupRequest } from '../helper/card.js';
import { downloadBackup, findKey, LOSING_THE_KEY } from '../helper/keys.js';
import { fingerprints } from '../new-session/fingerprint.js';

/** Plays the organiser's helper in each session of a series, while the page is open. @param {Connection} api @param {string} id */
export function seriesHelperCard(api, id) {
  const body = stack();

  async function play() {
    fill(body, loading('Checking the terms…'));
    try {
      /** @type {SeriesTerms} */
      const { publicKeys: { [ORGANISER]: pinned } } = await api.send('GET', `series/${id}/terms`);
      const key = pinned ? await findKey(pinned) : undefined;
      if (pinned && !key) return fill(body, backupRequest(pinned, play));

      const token = /** @type {Invitation[]} */ (await api.list(`series/${id}/invitations`))
        .find(({ agent, role }) => role === 'helper' && agent === ORGANISER)?.token;
      const fingerprint = await fingerprints.read(id);
      const link = new URL(`join#series=${id}&token=${token}${fingerprint ? `&terms=${fingerprint}` : ''}`, location.href).href;
      const member = await openMember(link, { store, key, signal: api.signal });

      // Without a pin, the seat may be meant for another tool, and publishing a key here would lock that out.
      if (!key) await new Promise(start => fill(body, note('Nobody can answer until you start.'), row(button('Start helping', start))));
      fill(body,
        helpEach(api, member),
        note(LOSING_THE_KEY),
        key && row(button('Download key backup', () => downloadBackup(key))),
        more('Help without this page', note('Run this on a machine that stays on, and from then on there alone:'),
          h('code', {}, `blindmean helper --follow${key ? ' --key blindmean-key.pem' : ''} '${link}'`)));
    } catch (error) {
      fill(body, problem('Your part is not done', error), row(button('Try again', play)));
    }
  }

  play();
  return card('Your part as a helper', body);
}
