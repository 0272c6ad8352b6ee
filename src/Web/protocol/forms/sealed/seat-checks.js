/** @import { Agreement } from '../../terms.js' */
/** @import { AgentView } from '../../types.js' */
/** @import { Known } from '../form.js' */
import { BlindMeanError, Distrust } from '../../errors.js';
import { requireSameStart } from '../../saved-work.js';

/**
 * Holds a sealed session's terms against the invitation, the agent's key and its saved work.
 * @param {Agreement} agreement @param {AgentView} view @param {Known} known
 */
export function checkSeat(agreement, view, { session, fingerprint, publicKey, start }) {
  requireSameStart(start, view.index, agreement.fingerprint);
  if (agreement.terms.session !== session || (fingerprint ?? agreement.fingerprint) !== agreement.fingerprint) {
    throw new Distrust('terms-mismatch', "The session's terms or pinned keys are not those of the invitation.");
  }
  if (!isInTerms(agreement, view)) throw new Distrust('wrong-seat', 'The service gives this agent a place that the terms do not.');

  const pinned = agreement.pinnedKeyOf(view.index);
  if (pinned !== publicKey) throw new BlindMeanError('key-not-pinned', keyAdvice(pinned, publicKey));
}

/** @param {Agreement} agreement @param {AgentView} view */
function isInTerms(agreement, { index, role, agent }) {
  if (!Number.isInteger(index) || index < 0) return false;
  const name = agreement.nameOf(index);
  if (index >= agreement.terms.agentCount) return role === 'helper' && agent === name;

  // Terms may count the participants without naming them.
  return role === 'participant' && agent === (name ?? agent);
}

/** @param {string | undefined} pinned @param {string | undefined} given */
export function keyAdvice(pinned, given) {
  if (!pinned) return 'The session pins no key for this agent. Leave the key out.';
  if (!given) return 'The session pins a key for this agent. Give that key.';
  return 'The session pins another key for this agent. Give the key whose public half the organiser has.';
}
