/** @file From ε and δ to the ρ of zero-concentrated differential privacy, in integers: the twin of Accounting.cs and LossRules.cs. */

/** @import { PrivacyLoss } from '../../types.js' */
import { compare, decimal, decimalOf, tryDecimal } from '../../decimal.js';
import { log2 } from '../../lane-terms.js';

const RHO_DECIMALS = 12;
const MAX_DECIMALS = 36;

/** An order is a whole number of these parts of 1. Every other number is in units of 2^−96, as the logarithms are. */
const UNIT = 1n << 16n;
const HIGHEST_ORDER = 1n << 36n;
const SLACK = 1n << 32n;
const LN_2 = 54916777467707473351141471128n;

export const RANGES = { epsilon: ['0.001', '10000'], delta: ['1e-18', '0.01'] };

/** @param {bigint} number */
const ln = number => log2(number) * LN_2 >> 96n;

/** @param {unknown} value @param {string[]} range */
export function isWithin(value, [least, most]) {
  const number = tryDecimal(value);
  return number !== undefined && number.scale <= MAX_DECIMALS
    && compare(number, decimal(least)) >= 0 && compare(number, decimal(most)) <= 0;
}

/** @param {PrivacyLoss} loss */
export const isSoundLoss = loss => isWithin(loss?.epsilon, RANGES.epsilon) && isWithin(loss?.delta, RANGES.delta);

/** The largest ρ that keeps within a sound loss, rounded down. @param {PrivacyLoss} loss */
export function rhoOf(loss) {
  const [given, delta] = [decimal(loss.epsilon), decimal(loss.delta)];
  const epsilon = (given.units << 96n) / 10n ** BigInt(given.scale);
  const surprise = ln(10n ** BigInt(delta.scale)) - ln(delta.units);

  /** ε less αρ, and the ρ for which this order is the best. @param {bigint} alpha */
  function order(alpha) {
    const gap = surprise - ln(alpha) + 16n * LN_2;
    const lessOne = alpha - UNIT;
    return { overhead: gap * UNIT / lessOne + ln(lessOne) - ln(alpha), bestFor: gap * UNIT * UNIT / lessOne / lessOne };
  }

  let [low, high] = [UNIT + 1n, HIGHEST_ORDER];
  while (high - low > 1n) {
    const middle = (low + high) / 2n;
    const { overhead, bestFor } = order(middle);
    [low, high] = bestFor * middle / UNIT + overhead >= epsilon ? [middle, high] : [low, middle];
  }
  const rho = (epsilon - order(low).overhead) * UNIT / low - SLACK;
  return decimalOf(rho * 10n ** BigInt(RHO_DECIMALS) >> 96n, RHO_DECIMALS);
}
