/** @import { Bytes } from './types.js' */
import { concat, randomBytes } from './bytes.js';
import { subtle } from './webcrypto.js';

const MAX_PLAIN_LENGTH = 256;
const SEED_LENGTH = 32;

/** The integers modulo 2^64 in each narrow lane, then modulo 2^128 in each wide one. An element is its little-endian bytes. */
export class Ring {
  /** @param {number} narrowLanes @param {number} wideLanes */
  constructor(narrowLanes, wideLanes) {
    this.narrowLanes = narrowLanes;
    this.wideLanes = wideLanes;
    this.byteLength = 8 * narrowLanes + 16 * wideLanes;
    this.shareLength = this.byteLength > MAX_PLAIN_LENGTH ? SEED_LENGTH : this.byteLength;
  }

  /** @param {(lane: number) => bigint} valueOf Any integer, which is reduced. @returns {Bytes} */
  elementOf(valueOf) {
    const view = new DataView(new ArrayBuffer(this.byteLength));
    for (let lane = 0; lane < this.narrowLanes + this.wideLanes; lane++) {
      const value = valueOf(lane);
      view.setBigUint64(this.#offsetOf(lane), value, true);
      if (lane >= this.narrowLanes) view.setBigUint64(this.#offsetOf(lane) + 8, value >> 64n, true);
    }
    return new Uint8Array(view.buffer);
  }

  drawShare() {
    return randomBytes(this.shareLength);
  }

  /**
   * The paper's effective input: the input, plus the shares received, less the shares sent.
   * @param {Bytes} input @param {Bytes[]} received @param {Bytes[]} sent
   */
  async mask(input, received, sent) {
    let masked = input;
    for (const share of received) masked = this.add(masked, await this.#expand(share));
    for (const share of sent) masked = this.add(masked, await this.#expand(share), -1n);
    return masked;
  }

  /** @param {Bytes} left @param {Bytes} right */
  add(left, right, factor = 1n) {
    const [a, b] = [left, right].map(bytes => new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
    return this.elementOf(lane => this.#read(a, lane) + factor * this.#read(b, lane));
  }

  /** A seed stands for its AES-256-CTR keystream, in which the wide lanes start on a block. @param {Bytes} seed */
  async expandSeed(seed) {
    const [narrowEnd, wideStart] = [8 * this.narrowLanes, 16 * Math.ceil(this.narrowLanes / 2)];
    const key = await subtle().importKey('raw', seed, 'AES-CTR', false, ['encrypt']);
    const zeros = new Uint8Array(wideStart + 16 * this.wideLanes);
    const stream = new Uint8Array(await subtle().encrypt({ name: 'AES-CTR', counter: new Uint8Array(16), length: 128 }, key, zeros));
    return concat([stream.subarray(0, narrowEnd), stream.subarray(wideStart)]);
  }

  /** @param {Bytes} share */
  #expand(share) {
    return this.byteLength <= MAX_PLAIN_LENGTH ? share : this.expandSeed(share);
  }

  /** @param {DataView} view @param {number} lane */
  #read(view, lane) {
    const low = view.getBigUint64(this.#offsetOf(lane), true);
    return lane < this.narrowLanes ? low : low | (view.getBigUint64(this.#offsetOf(lane) + 8, true) << 64n);
  }

  /** @param {number} lane */
  #offsetOf(lane) {
    return 8 * (lane + Math.max(0, lane - this.narrowLanes));
  }
}
