/** @import { Roster } from '../../roster.js' */
/** @import { Agreement } from '../../terms.js' */
import { Distrust } from '../../errors.js';
import { checkRoster } from '../../roster.js';
import { requireStrengthAmong } from '../peers/neighbours.js';

/**
 * The peers whose masked values count, once it is clear that unmasking their sum is safe.
 * @param {Agreement} agreement @param {Roster} roster @param {{ included: string }} given
 */
export async function checkSurvivors(agreement, roster, given) {
  const { members, digest } = await checkRoster(agreement, given);
  const onRoster = new Set(roster.members);
  if (!members.every(member => onRoster.has(member))) {
    throw new Distrust('invalid-survivors', 'The survivors include someone who is not on the roster.');
  }
  requireStrengthAmong(agreement, roster.members, members);
  return { members: new Set(members), digest };
}
