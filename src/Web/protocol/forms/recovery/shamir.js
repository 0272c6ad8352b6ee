/**
 * @file Shamir's secret sharing over GF(2^8), the twin of Shamir.cs. A device only makes pieces; the service combines them.
 * The format is that of npm's shamir-secret-sharing, which these pages cannot load: they have no build step, and a
 * peer that resumes must make the same pieces from its stored coefficients.
 */

/** @import { Bytes } from '../../types.js' */

export const MAX_PIECES = 255;

/**
 * @param {Bytes} coefficients Rows of `length` bytes: the secret, then uniform random ones. As many pieces as rows give it back.
 * @param {number} length
 * @param {number} x From 1 to 255, and different for each piece.
 */
export function pieceOf(coefficients, length, x) {
  if (!(x >= 1 && x <= MAX_PIECES)) throw new RangeError('A piece at this point would be the secret itself, or a repeat.');
  const piece = new Uint8Array(length + 1);
  piece[length] = x;
  for (let row = coefficients.length - length; row >= 0; row -= length) {
    for (let at = 0; at < length; at++) piece[at] = multiply(piece[at], x) ^ coefficients[row + at];
  }
  return piece;
}

/** Modulo the AES polynomial, with no branch or table lookup. @param {number} left @param {number} right */
function multiply(left, right) {
  let product = 0;
  for (let bit = 0; bit < 8; bit++) {
    product ^= left & -((right >> bit) & 1);
    left = (left << 1) ^ (0x11b & -(left >> 7));
  }
  return product;
}
