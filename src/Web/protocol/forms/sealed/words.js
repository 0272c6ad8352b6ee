/** @file What holds in every sealed form. It comes from the checked terms, never from the service's own summary. */

/** @import { SealedSeat } from '../form.js' */
import { ORGANISER_HOLDS_THE_LINKS } from '../words.js';

/** @param {string} text */
export const maskedHere = text => ({ tone: /** @type {const} */ ('good'), title: 'Your answer is masked on this device', text });

/** @param {SealedSeat} seat @param {string[]} throughMasks Who could undo this form's masks. */
export function whoCouldLearn(seat, throughMasks) {
  const { summary, minGroup, noise } = seat.figures;
  return {
    // The page says what noise does above the questions.
    summary: noise ? undefined : summary,
    points: [
      ...throughMasks,
      ORGANISER_HOLDS_THE_LINKS,
      ...minGroup && !noise
        ? [`The operator, in a group of fewer than ${minGroup}: the service computes its sums before it withholds them.`]
        : [],
      'The operator, if it served an altered copy of this page. The blindmean command line does not depend on that.',
    ],
    footnote: seat.isFingerprinted
      ? 'These terms match the fingerprint that the organiser put in your link.'
      : "Your link has no fingerprint, so these terms are the service's word.",
  };
}
