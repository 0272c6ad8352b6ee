/** @import { SealedSeat, Words } from '../form.js' */
import { counted, listed } from '../../words.js';
import { maskedHere, whoCouldLearn } from '../sealed/words.js';

/** @param {number} tolerate */
export const largerCoalition = tolerate => tolerate > 0
  ? `A coalition of more than ${counted(tolerate, 'participant')} may learn the sum of a part of the group.`
  : 'Even one participant may learn the sum of a part of the group.';

/** @type {Words} */
export const words = {
  name: 'Sealed, among peers',
  sendButton: 'Mask and send',
  sending: () => 'Sending…',
  awaited: name => name,
  trustNotice: () => maskedHere('The masks cancel only in the total. Everyone who answers must have this page open again after the close.'),

  /** @param {SealedSeat} seat */
  whoCouldLearn(seat) {
    const { tolerate, agentCount, pinnedKeys } = seat.terms;
    return whoCouldLearn(seat, [
      `Those you exchange masks with, if they all work together. If everyone answers, they are ${listed(seat.neighbours())}.`,
      largerCoalition(tolerate),
      ...pinnedKeys.length === agentCount ? [] : ["The operator, if it swapped the participants' keys for its own: not all are pinned."],
    ]);
  },
};
