/** @file The bits that a seed stands for: its AES-256-CTR keystream, with each byte read from its lowest bit up. */

/** @import { Bytes } from '../../types.js' */
import { concat } from '../../bytes.js';
import { subtle } from '../../webcrypto.js';

const BLOCK = 16;
const CHUNK = 1 << 14;
const EXHAUSTED = new RangeError('The keystream at hand has run out.');

export class RandomBits {
  #key;
  #stream = new Uint8Array();
  /** In bits. */
  #at = 0;
  #counter = 0n;

  /** @private @param {CryptoKey} key */
  constructor(key) {
    this.#key = key;
  }

  /** @param {Bytes} seed */
  static async of(seed) {
    return new RandomBits(await subtle().importKey('raw', seed, 'AES-CTR', false, ['encrypt']));
  }

  /**
   * WebCrypto is asynchronous, and a draw reads many bits. So one that runs out starts again from the same bit, with more behind it.
   * @param {number} count @param {() => bigint} draw It depends on the bits alone.
   */
  async repeat(count, draw) {
    const drawn = [];
    while (drawn.length < count) {
      const began = this.#at;
      try {
        drawn.push(draw());
      } catch (error) {
        if (error !== EXHAUSTED) throw error;
        await this.#extendFrom(began);
      }
    }
    return drawn;
  }

  next() {
    if (this.#at === 8 * this.#stream.length) throw EXHAUSTED;
    const at = this.#at++;
    return (this.#stream[at >> 3] >> (at & 7) & 1) === 1;
  }

  /** Uniform from 0 to bound − 1. The first bit read is the lowest. @param {bigint} bound */
  below(bound) {
    const length = bound === 1n ? 0 : (bound - 1n).toString(2).length;
    for (;;) {
      let number = 0n;
      for (let bit = 0; bit < length; bit += 30) number |= BigInt(this.#take(Math.min(30, length - bit))) << BigInt(bit);
      if (number < bound) return number;
    }
  }

  /** @param {number} count */
  #take(count) {
    let bits = 0;
    for (let bit = 0; bit < count; bit++) bits |= Number(this.next()) << bit;
    return bits;
  }

  /** @param {number} at The first bit to keep. */
  async #extendFrom(at) {
    const counter = new Uint8Array(BLOCK);
    new DataView(counter.buffer).setBigUint64(8, this.#counter);
    const more = await subtle().encrypt({ name: 'AES-CTR', counter, length: 128 }, this.#key, new Uint8Array(CHUNK));
    this.#counter += BigInt(CHUNK / BLOCK);
    this.#stream = concat([this.#stream.subarray(at >> 3), new Uint8Array(more)]);
    this.#at = at & 7;
  }
}
