/** @file P-256 keys for ECDH. A public key is an uncompressed point in base64url; a private one is PKCS #8 in PEM. */

/** @import { Bytes } from './types.js' */
import { concat, fromBase64, toBase64, toBase64Url } from './bytes.js';
import { BlindMeanError } from './errors.js';
import { sha256, subtle } from './webcrypto.js';

/** @typedef {{ point: Bytes, imported: CryptoKey }} RemoteKey */

const CURVE = { name: 'ECDH', namedCurve: 'P-256' };
const UNCOMPRESSED = 4;
const POINT_LENGTH = 65;

/**
 * Undefined unless the platform finds the point on the curve.
 * @param {string} publicKey
 * @returns {Promise<RemoteKey | undefined>}
 */
export async function importPublicKey(publicKey) {
  const point = fromBase64(publicKey);
  if (point.length !== POINT_LENGTH || point[0] !== UNCOMPRESSED || toBase64Url(point) !== publicKey) return undefined;
  return subtle().importKey('raw', point, CURVE, false, []).then(imported => ({ point, imported }), () => undefined);
}

/** The first 128 bits of the point's SHA-256, in groups that two people can read to each other. @param {string} publicKey */
export async function keyFingerprint(publicKey) {
  const digest = new DataView((await sha256(fromBase64(publicKey))).buffer);
  return Array.from({ length: 8 }, (_, group) => digest.getUint16(2 * group).toString(16).padStart(4, '0')).join(' ').toUpperCase();
}

/** An agent's own key. Its PEM is what `blindmean keygen` writes. */
export class AgentKeyPair {
  #secret;

  /** @private @param {CryptoKey} secret @param {JsonWebKey} coordinates */
  constructor(secret, { x = '', y = '' }) {
    this.#secret = secret;
    this.point = concat([Uint8Array.of(UNCOMPRESSED), fromBase64(x), fromBase64(y)]);
    /** The half for an organiser to pin. */
    this.publicKey = toBase64Url(this.point);
  }

  static async generate() {
    const { privateKey } = await subtle().generateKey(CURVE, true, ['deriveBits']);
    return new AgentKeyPair(privateKey, await subtle().exportKey('jwk', privateKey));
  }

  /** @param {string} pem */
  static async fromPem(pem) {
    const pkcs8 = fromBase64(/-----BEGIN PRIVATE KEY-----([^-]*)-----END/.exec(pem)?.[1] ?? '');
    const secret = await subtle().importKey('pkcs8', pkcs8, CURVE, true, ['deriveBits']).catch(() => {
      throw new BlindMeanError('invalid-key', 'This is not a P-256 private key in PEM. Use a backup, or a file from keygen.');
    });
    return new AgentKeyPair(secret, await subtle().exportKey('jwk', secret));
  }

  /** The private key, unencrypted. */
  async toPem() {
    const base64 = toBase64(new Uint8Array(await subtle().exportKey('pkcs8', this.#secret)));
    return `-----BEGIN PRIVATE KEY-----\n${base64.replace(/.{1,64}/g, '$&\n')}-----END PRIVATE KEY-----\n`;
  }

  /** 32 secret bytes that follow from this key and the context: HKDF-SHA-256 of the private scalar. @param {Bytes} context */
  async derive(context) {
    const { d = '' } = await subtle().exportKey('jwk', this.#secret);
    const scalar = await subtle().importKey('raw', fromBase64(d), 'HKDF', false, ['deriveBits']);
    const derivation = { name: 'HKDF', hash: 'SHA-256', salt: new Uint8Array(), info: context };
    return new Uint8Array(await subtle().deriveBits(derivation, scalar, 256));
  }

  /** The shared secret, as a key for HKDF. @param {RemoteKey} other */
  async agreeWith(other) {
    const secret = await subtle().deriveBits({ name: 'ECDH', public: other.imported }, this.#secret, 256);
    return subtle().importKey('raw', secret, 'HKDF', false, ['deriveBits']);
  }
}
