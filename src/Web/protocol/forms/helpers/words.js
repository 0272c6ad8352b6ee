/** @import { SealedSeat, Words } from '../form.js' */
import { listed } from '../../words.js';
import { maskedHere, whoCouldLearn } from '../sealed/words.js';
import { SERVICE } from './names.js';
import { hasBuiltIn, helperLines, quoteStrictly, trustSummary } from './trust.js';

/** @type {Words} */
export const words = {
  name: 'Sealed, through helpers',
  sendButton: 'Mask and send',
  sending: ({ role, session }) => role === 'participant' && session.progress.round === 'keys'
    ? 'Your answer is sent as soon as every helper has started. Keep this page open.'
    : 'Sending…',
  leftOut: names => `A helper could not decrypt the upload of ${listed(names)}.`,
  awaited: name => name === SERVICE ? 'the built-in helper' : `the chosen helper ${quoteStrictly(name)}`,

  /** @param {SealedSeat} seat */
  trustNotice({ terms, role }) {
    const text = trustSummary(terms);
    if (role === 'helper') return { tone: hasBuiltIn(terms) ? 'good' : 'warn', title: 'Who the helpers are', text };
    if (hasBuiltIn(terms)) return maskedHere(text);
    return { tone: 'warn', title: 'The organiser chose everyone who could unmask your answer', text };
  },

  /** @param {SealedSeat} seat */
  maskHolders: ({ terms }) => helperLines(terms),

  /** @param {SealedSeat} seat */
  whoCouldLearn(seat) {
    const { agentCount, pinnedKeys } = seat.terms;
    const isAnyPinned = pinnedKeys.some(pin => pin.index >= agentCount);
    return whoCouldLearn(seat, [
      'The helpers, if they all work together or one party holds them all.',
      ...isAnyPinned ? [] : ["The operator, if it swapped the helpers' keys for its own: none of them is pinned."],
    ]);
  },
};
