/** @import { Own } from '../../channel.js' */
/** @import { Roster } from '../../roster.js' */
/** @import { Agreement } from '../../terms.js' */
/** @import { AgentKey, Bytes, IncomingShare } from '../../types.js' */
import { fromBase64, toBase64 } from '../../bytes.js';
import { openChannel } from '../../channel.js';
import { Distrust } from '../../errors.js';
import { withNoise } from '../../release/noise/device-noise.js';
import { neighboursOf } from './neighbours.js';

/**
 * A peer's channels to its neighbours. They make no request and store nothing.
 * @param {Agreement} agreement
 * @param {Own} own
 * @param {Roster} roster
 * @param {AgentKey[]} keys
 */
export async function peerExchange(agreement, own, roster, keys) {
  const neighbours = await agreement.importKeys(keys, neighboursOf(agreement, roster.members, own.index));
  const channels = await Promise.all(neighbours.map(other => openChannel(agreement, own, other, roster.digest)));
  return {
    /** @param {Bytes[]} drawn One share for each neighbour. */
    encrypt: drawn => Promise.all(channels.map(async (channel, link) => toBase64(await channel.encrypt(drawn[link])))),

    /** @param {Bytes} input @param {Bytes[]} drawn @param {IncomingShare[]} incoming */
    async mask(input, drawn, incoming) {
      if (incoming.length !== neighbours.length || incoming.some((share, link) => share.from !== neighbours[link].index)) {
        throw new Distrust('wrong-neighbours', 'The service did not send one share from each neighbour.');
      }
      const received = await Promise.all(incoming.map(async ({ from, share }, link) => {
        const opened = await channels[link].decrypt(fromBase64(share));
        if (!opened) throw new Distrust('bad-share', `The share from '${agreement.nameOf(from)}' was altered or misplaced.`);
        return opened;
      }));
      return withNoise(agreement, own, roster, await agreement.lanes.ring.mask(input, received, drawn));
    },
  };
}
