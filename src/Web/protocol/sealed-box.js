/** @file AES-256-GCM with a random nonce, laid out as nonce ‖ ciphertext ‖ tag. */

/** @import { Bytes } from './types.js' */
import { concat, randomBytes } from './bytes.js';
import { subtle } from './webcrypto.js';

const NONCE_LENGTH = 12;
export const OVERHEAD = NONCE_LENGTH + 16;

/** @param {Bytes} key @param {Bytes} plain @param {Bytes} context */
export async function seal(key, plain, context) {
  const mode = { name: 'AES-GCM', iv: randomBytes(NONCE_LENGTH), additionalData: context };
  return concat([mode.iv, new Uint8Array(await subtle().encrypt(mode, await imported(key), plain))]);
}

/** Undefined if it was altered, or sealed under another key or context. @param {Bytes} key @param {Bytes} box @param {Bytes} context */
export async function unseal(key, box, context) {
  const mode = { name: 'AES-GCM', iv: box.subarray(0, NONCE_LENGTH), additionalData: context };
  return subtle().decrypt(mode, await imported(key), box.subarray(NONCE_LENGTH)).then(plain => new Uint8Array(plain), () => undefined);
}

/** @param {Bytes} key */
const imported = key => subtle().importKey('raw', key, 'AES-GCM', false, ['encrypt', 'decrypt']);
