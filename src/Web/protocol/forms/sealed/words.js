/** @file What holds in every sealed form. It comes from the checked terms, never from the service's own summary. */

/** @import { SealedSeat } from '../form.js' */

/** @param {string} text */
export const maskedHere = text => ({ tone: /** @type {const} */ ('good'), title: 'Your answer is masked on this device', text });

/** @param {SealedSeat} seat @param {string[]} throughMasks Who could undo this form's masks. */
export function whoCouldLearn({ terms, isFingerprinted }, throughMasks) {
  const isGrouped = Object.values(terms.fields).some(field => field.groupBy);
  return {
    points: [
      ...throughMasks,
      'All the others who answer, if they pool their answers. The organiser chose who they are, and holds every link.',
      ...isGrouped ? ['The operator, in a group of one or two: the service computes its sums before it withholds them.'] : [],
      'The operator, if it served an altered copy of this page. The blindmean command line does not depend on that.',
    ],
    footnote: isFingerprinted
      ? 'These terms match the fingerprint that the organiser put in your link.'
      : "Your link has no fingerprint, so these terms are the service's word.",
  };
}
