/** @import { SealedSeat, Words } from '../form.js' */
import { listed } from '../../words.js';
import { maskedHere, whoCouldLearn } from '../sealed/words.js';
import { ORGANISER, SERVICE } from './names.js';

/** @param {string[]} helpers */
const helperNames = helpers => listed(helpers.map(name => [SERVICE, ORGANISER].includes(name) ? `the ${name}` : name), Infinity);

/** @type {Words} */
export const words = {
  name: 'Sealed, through helpers',
  sendButton: 'Mask and send',
  sending: ({ role, session }) => role === 'participant' && session.progress.round === 'keys'
    ? 'Your answer is sent as soon as every helper has started. Keep this page open.'
    : 'Sending…',

  /** @param {SealedSeat} seat */
  trustNotice: ({ terms }) => maskedHere(`To unmask it, ${helperNames(terms.helpers)} would have to work together.`),

  /** @param {SealedSeat} seat */
  whoCouldLearn(seat) {
    const { helpers, agentCount, pinnedKeys } = seat.terms;
    const isAnyPinned = pinnedKeys.some(pin => pin.index >= agentCount);
    return whoCouldLearn(seat, [
      `The helpers, only if all of them work together: ${helperNames(helpers)}.`,
      ...isAnyPinned ? [] : ["The operator, if it swapped the helpers' keys for its own: none of them is pinned."],
    ]);
  },
};
