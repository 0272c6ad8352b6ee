/** @file The private channel on one edge: ECDH, then HKDF-SHA-256 and AES-256-GCM each way. docs/sealed.md, "Encrypted shares". */

/** @import { Bytes } from './types.js' */
/** @import { AgentKeyPair, RemoteKey } from './keys.js' */
/** @import { Agreement } from './terms.js' */
import { concat, u32, utf8 } from './bytes.js';
import { OVERHEAD, seal, unseal } from './sealed-box.js';
import { subtle } from './webcrypto.js';

/** @typedef {{ index: number, key: AgentKeyPair }} Own */
/** @typedef {{ index: number, key: RemoteKey }} Other */

const SHARE_LABEL = 'BlindMean share v1';

/**
 * @param {Agreement} agreement @param {Own} own @param {Other} other
 * @param {Bytes} [rosterDigest] Absent through helpers, where shares are sent before there is a roster.
 */
export async function openChannel(agreement, own, other, rosterDigest = new Uint8Array()) {
  const secret = await own.key.agreeWith(other.key);

  /** @param {string} label @param {Own | Other} sender @param {Own | Other} recipient */
  async function keyFor(label, sender, recipient) {
    const context = concat([
      utf8(label), agreement.digest, u32(sender.index), u32(recipient.index), sender.key.point, recipient.key.point, rosterDigest,
    ]);
    const derivation = { name: 'HKDF', hash: 'SHA-256', salt: new Uint8Array(), info: context };
    return { context, key: new Uint8Array(await subtle().deriveBits(derivation, secret, 256)) };
  }

  const channel = {
    /** Each label has keys of its own. @param {string} label @param {Bytes} plain */
    async seal(label, plain) {
      const { key, context } = await keyFor(label, own, other);
      return seal(key, plain, context);
    },

    /** Undefined if it was altered, or made for other terms, seats, keys or roster. @param {string} label @param {Bytes} box */
    async open(label, box) {
      const { key, context } = await keyFor(label, other, own);
      return unseal(key, box, context);
    },

    /** @param {Bytes} share */
    encrypt: share => channel.seal(SHARE_LABEL, share),

    /** @param {Bytes} encrypted */
    decrypt: async encrypted =>
      encrypted.length === agreement.lanes.ring.shareLength + OVERHEAD ? channel.open(SHARE_LABEL, encrypted) : undefined,

    /** The keys of the share sent and of the share received, and of nothing else. */
    async shareKeys() {
      const both = await Promise.all([keyFor(SHARE_LABEL, own, other), keyFor(SHARE_LABEL, other, own)]);
      return concat(both.map(({ key }) => key));
    },
  };
  return channel;
}
