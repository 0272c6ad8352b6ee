/** @file What a participant and a helper compute. No request is made and nothing is stored here. */

/** @import { Own } from '../../channel.js' */
/** @import { Roster } from '../../roster.js' */
/** @import { Agreement } from '../../terms.js' */
/** @import { AgentKey, Bytes, IncomingShare } from '../../types.js' */
import { concat, fromBase64 } from '../../bytes.js';
import { openChannel } from '../../channel.js';
import { Distrust } from '../../errors.js';
import { isWhole } from '../../fields.js';
import { importPublicKey } from '../../keys.js';
import { withNoise } from '../../release/noise/device-noise.js';

/**
 * A participant's whole part through helpers: its public key, a fresh share for each helper, and its input less the shares.
 * @param {Agreement} agreement @param {Own} own @param {AgentKey[]} keys @param {Bytes} input
 */
export async function makeUpload(agreement, own, keys, input) {
  const { terms, lanes: { ring } } = agreement;
  const helpers = await agreement.importKeys(keys, terms.helpers.map((_, helper) => terms.agentCount + helper));
  const drawn = helpers.map(() => ring.drawShare());
  const encrypted = await Promise.all(helpers.map(async (helper, link) =>
    (await openChannel(agreement, own, helper)).encrypt(drawn[link])));
  return concat([own.key.point, ...encrypted, await ring.mask(input, [], drawn)]);
}

/** A helper's opened shares. Two answers would differ by single shares, so the caller records its one answer before sending it. */
export class Tally {
  /** @type {Map<number, Bytes>} */
  #shares = new Map();
  #agreement;
  #own;

  /** @param {Agreement} agreement @param {Own} own */
  constructor(agreement, own) {
    this.#agreement = agreement;
    this.#own = own;
  }

  /**
   * False if the share does not open, or its sender's key is not the pinned one. A sender's first share stands.
   * @param {IncomingShare} incoming
   */
  async add({ from, publicKey, share }) {
    const agreement = this.#agreement;
    if (!isWhole(from, 0, agreement.terms.agentCount - 1) || !agreement.allows(from, publicKey)) return false;
    const key = await importPublicKey(publicKey);
    if (!key) return false;

    const channel = await openChannel(agreement, this.#own, { index: from, key });
    const opened = await channel.decrypt(fromBase64(share));
    if (opened && !this.#shares.has(from)) this.#shares.set(from, opened);
    return Boolean(opened);
  }

  /** The sum of the roster's shares, and this helper's noise if the terms ask for any. @param {Roster} roster */
  async answer(roster) {
    const shares = roster.members.map(member => {
      const share = this.#shares.get(member);
      if (!share) throw new Distrust('bad-share', `The roster includes participant ${member}, whose share is missing or does not open.`);
      return share;
    });
    const { ring } = this.#agreement.lanes;
    return withNoise(this.#agreement, this.#own, roster, await ring.mask(new Uint8Array(ring.byteLength), shares, []));
  }
}
