/** @import { Roster } from '../../roster.js' */
/** @import { Agreement } from '../../terms.js' */
import { Distrust } from '../../errors.js';
import { checkRoster } from '../../roster.js';
import { requireStrengthAmong } from '../peers/neighbours.js';
import { fewestOf } from '../peers/noise.js';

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
  if (members.length < fewestOf(agreement.terms, roster.members.length)) {
    throw new Distrust('too-few-inputs', 'The survivors are too few for their noise to add up to what the terms promise.');
  }
  requireStrengthAmong(agreement, roster.members, members);
  return { members: new Set(members), digest };
}
