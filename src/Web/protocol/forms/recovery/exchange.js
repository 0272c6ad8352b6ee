/** @file The twin of RecoveryExchange.cs. docs/sealed.md, "Recovery from dropouts". */

/** @import { Own } from '../../channel.js' */
/** @import { Roster } from '../../roster.js' */
/** @import { Agreement } from '../../terms.js' */
/** @import { AgentKey, Bytes, IncomingShare } from '../../types.js' */
import { concat, fromBase64, randomBytes, toBase64, u32, utf8 } from '../../bytes.js';
import { openChannel } from '../../channel.js';
import { Distrust } from '../../errors.js';
import { withNoise } from '../../release/noise/device-noise.js';
import { OVERHEAD, seal } from '../../sealed-box.js';
import { neighboursOf } from '../peers/neighbours.js';
import { pieceOf } from './shamir.js';

const SECRET_LENGTH = 32;
const PIECE_LENGTH = SECRET_LENGTH + 1;
const PIECES_LABEL = 'BlindMean pieces v2';

/**
 * All that is random in a peer's part, but for nonces: a share for each neighbour, then two polynomials. Their first rows
 * are the self-mask seed and the escrow key.
 * @param {Agreement} agreement @param {number} neighbours
 */
export const draw = ({ lanes, terms }, neighbours) => [
  ...Array.from({ length: neighbours }, () => lanes.ring.drawShare()),
  ...Array.from({ length: 2 }, () => randomBytes(SECRET_LENGTH * (terms.tolerate + 1))),
];

/**
 * A peer's rounds. They make no request and store nothing.
 * @param {Agreement} agreement @param {Own} own @param {Roster} roster @param {AgentKey[]} keys @param {Bytes[]} drawn
 */
export async function recoveryExchange(agreement, own, roster, keys, drawn) {
  const { ring } = agreement.lanes;
  const neighbours = neighboursOf(agreement, roster.members, own.index);
  const others = await agreement.importKeys(keys, neighbours);
  const channels = await Promise.all(others.map(other => openChannel(agreement, own, other, roster.digest)));
  const [seedPolynomial, escrowPolynomial] = drawn.slice(-2);
  const piecesAt = ring.shareLength + OVERHEAD;
  const deliveredLength = piecesAt + 2 * PIECE_LENGTH + OVERHEAD;

  /** @type {Map<number, Bytes>} For each neighbour that this peer masked with: its piece of the seed, then of the escrow key. */
  const held = new Map();

  /** @param {number} link */
  async function shareFor(link) {
    const channel = channels[link];
    const pieces = concat([seedPolynomial, escrowPolynomial].map(polynomial => pieceOf(polynomial, SECRET_LENGTH, link + 1)));
    const escrowContext = concat([utf8('BlindMean escrow v2'), agreement.digest, u32(own.index), u32(neighbours[link])]);
    return toBase64(concat([
      await channel.encrypt(drawn[link]),
      await channel.seal(PIECES_LABEL, pieces),
      await seal(escrowPolynomial.subarray(0, SECRET_LENGTH), await channel.shareKeys(), escrowContext),
    ]));
  }

  /** @param {number} link @param {Bytes} sent */
  async function open(link, sent) {
    const share = await channels[link].decrypt(sent.subarray(0, piecesAt));
    const pieces = await channels[link].open(PIECES_LABEL, sent.subarray(piecesAt));
    if (sent.length !== deliveredLength || !share || !pieces) {
      throw new Distrust('bad-share', `The share from '${agreement.nameOf(neighbours[link])}' was altered or misplaced.`);
    }
    held.set(neighbours[link], pieces);
    return share;
  }

  return {
    encrypt: () => Promise.all(neighbours.map((_, link) => shareFor(link))),

    /**
     * Masks along the edges to those who sent a share, and with this peer's own seed.
     * @param {Bytes} input @param {IncomingShare[]} incoming
     */
    async mask(input, incoming) {
      const links = incoming.map(({ from }) => neighbours.indexOf(from));
      if (links.some((link, at) => link <= (links[at - 1] ?? -1))) {
        throw new Distrust('wrong-neighbours', 'The service sent a share twice, or one from no neighbour.');
      }
      const received = [];
      for (const [at, link] of links.entries()) received.push(await open(link, fromBase64(incoming[at].share)));
      const selfMasked = ring.add(input, await ring.expandSeed(seedPolynomial.subarray(0, SECRET_LENGTH)));
      return withNoise(agreement, own, roster, await ring.mask(selfMasked, received, links.map(link => drawn[link])));
    },

    /** After `mask`: one piece for each neighbour that sent a share. Record the survivors first. @param {Set<number>} survivors */
    release(survivors) {
      // The survivors' graph was checked with all its edges, so this peer must have masked along each of its own.
      if (!survivors.has(own.index) || neighbours.some(neighbour => survivors.has(neighbour) && !held.has(neighbour))) {
        throw new Distrust('invalid-survivors', 'The survivors lack this peer, or include a neighbour whose share it never got.');
      }
      return [...held].map(([neighbour, pieces]) =>
        toBase64(survivors.has(neighbour) ? pieces.subarray(0, PIECE_LENGTH) : pieces.subarray(PIECE_LENGTH)));
    },
  };
}
