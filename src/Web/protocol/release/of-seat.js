/** @import { Session, Terms } from '../types.js' */
import { Lanes } from '../lanes.js';
import { disclose } from './disclosure.js';

/**
 * What a seat's session discloses. It follows from the checked terms where there are any, and else from the service's word.
 * @param {{ terms?: Terms, session: Session }} seat
 * @param {Lanes} [lanes] If they are at hand.
 */
export function disclosureOf({ terms, session }, lanes) {
  const spec = terms ?? { ...session, agentCount: session.progress.agents, minGroup: session.privacy.minGroup };

  // A result that came with an open session could hide a risk from someone who is about to answer.
  const result = session.state === 'completed' ? session.result : undefined;
  return disclose(lanes ?? new Lanes(spec.fields, spec.agentCount), spec, { result });
}
