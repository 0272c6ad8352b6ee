/** @import { Bytes } from './types.js' */
/** @import { Agreement } from './terms.js' */
import { fromBase64 } from './bytes.js';
import { Distrust } from './errors.js';
import { sha256 } from './webcrypto.js';

/** @typedef {{ members: number[], digest: Bytes }} Roster Its members ascend. */

/** @param {Agreement} agreement @param {{ included: string }} given @returns {Promise<Roster>} */
export async function checkRoster({ terms: { agentCount, minAgents } }, given) {
  const bits = fromBase64(given.included);
  const members = [];
  for (let index = 0; index < 8 * bits.length; index++) {
    if ((bits[index >> 3] >> (index % 8)) & 1) members.push(index);
  }
  if (bits.length !== Math.ceil(agentCount / 8) || members.some(index => index >= agentCount)) {
    throw new Distrust('invalid-roster', 'The roster does not hold one bit for each participant.');
  }
  if (members.length < minAgents) {
    throw new Distrust('too-few-inputs', `The roster has ${members.length} members, and the terms promise at least ${minAgents}.`);
  }
  return { members, digest: await sha256(bits) };
}
