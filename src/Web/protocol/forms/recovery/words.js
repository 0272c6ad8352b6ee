/** @import { SealedSeat, Words } from '../form.js' */
import { counted, listed } from '../../words.js';
import { largerCoalition, words as peerWords } from '../peers/words.js';
import { maskedHere, whoCouldLearn } from '../sealed/words.js';

/** @type {Words} */
export const words = {
  ...peerWords,
  name: 'Sealed, among peers who may drop out',
  leftOut: names => `${listed(names)} dropped out before sending a masked answer.`,
  whenLate: 'the session goes on without those who are late, if that is safe',
  trustNotice: () => maskedHere(
    'The masks cancel only in the total. Keep this page open until it says that your answer is in, or the session goes on without you.'),

  /** @param {SealedSeat} seat */
  whoCouldLearn: seat => whoCouldLearn(seat, [
    `The operator, together with any ${counted(seat.terms.tolerate + 1, 'participant')} among those you exchange masks with. `
    + `If everyone answers, those are ${listed(seat.neighbours())}.`,
    largerCoalition(seat.terms.tolerate),
    "The operator, if it lied about who dropped out, or swapped the participants' keys for its own.",
  ]),
};
