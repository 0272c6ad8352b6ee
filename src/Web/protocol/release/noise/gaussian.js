/** @file The exact discrete Gaussian of Canonne, Kamath and Steinke (2020), in integers: the twin of DiscreteGaussian.cs. */

/** @import { RandomBits } from './random-bits.js' */

/** ⌊√n⌋ by Newton's method, which descends to it from any start above. @param {bigint} n */
export function floorRoot(n) {
  let root = 1n << BigInt(Math.ceil(n.toString(2).length / 2));
  while (root * root > n) root = (root + n / root) / 2n;
  return root;
}

/**
 * Algorithm 3, for σ² = numerator / denominator: keeps a Laplace draw y of scale t with probability exp(−(|y| − σ²/t)² / 2σ²).
 * @param {bigint} numerator @param {bigint} denominator @param {RandomBits} bits
 */
export function gaussian(numerator, denominator, bits) {
  const scale = floorRoot(numerator / denominator) + 1n;
  const scaledDenominator = scale * denominator;
  const exponentDenominator = 2n * numerator * scale * scaledDenominator;
  return () => {
    for (;;) {
      const candidate = laplace(scale, bits);
      const distance = (candidate < 0n ? -candidate : candidate) * scaledDenominator - numerator;
      if (flipExp(distance * distance, exponentDenominator, bits)) return candidate;
    }
  };
}

/** Algorithm 2: the integer y with probability proportional to exp(−|y| / scale). @param {bigint} scale @param {RandomBits} bits */
function laplace(scale, bits) {
  for (;;) {
    let size = bits.below(scale);
    if (!flipExp(size, scale, bits)) continue;
    while (flipExp(1n, 1n, bits)) size += scale;

    // Zero would otherwise come up twice as often as it should, once for each sign.
    if (!bits.next()) return size;
    if (size > 0n) return -size;
  }
}

/** Algorithm 1: true with probability exp(−p/q). @param {bigint} p @param {bigint} q @param {RandomBits} bits @returns {boolean} */
function flipExp(p, q, bits) {
  for (; p > q; p -= q) {
    if (!flipExp(1n, 1n, bits)) return false;
  }
  let k = 1n;
  while (flip(1n, k, bits) && flip(p, q, bits)) k++;
  return k % 2n === 1n;
}

/** True with probability p/q. @param {bigint} p @param {bigint} q @param {RandomBits} bits */
function flip(p, q, bits) {
  if (p >= q) return true;
  while (p > 0n) {
    p += p;
    const digit = p >= q;
    if (bits.next() !== digit) return digit;
    if (digit) p -= q;
  }
  return false;
}
