/** @import { Lanes } from '../lanes.js' */
/** @import { Session, Terms } from '../types.js' */
/** @import { ReleaseSpec } from './disclosure.js' */
import { disclose } from './disclosure.js';

/** @typedef {{ terms?: Terms, session: Session }} Known */

/** It follows from the checked terms where there are any, and else from the service's word. @param {Known} seat @returns {ReleaseSpec} */
export const releaseOf = ({ terms, session }) => terms
  ? { ...terms, trust: 'sealed' }
  : { ...session, agentCount: session.progress.agents, minGroup: session.privacy.minGroup, noise: session.privacy.noise };

/** What a seat's session discloses. @param {Known} seat @param {Lanes} lanes */
export function disclosureOf(seat, lanes) {
  // A result that came with an open session could hide a risk from someone who is about to answer.
  const { state, result, privacy } = seat.session;
  return disclose(lanes, releaseOf(seat), state === 'completed' ? { result, reported: privacy?.risks } : {});
}
