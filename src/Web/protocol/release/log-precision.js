/** @file How much of a sum of logarithms is published: the twin of LogPrecision.cs, which gives the reasons for these numbers. */

/** @import { CheckedField } from '../fields.js' */

const FEWEST_DIGITS = 4;
const MOST_ROUNDED_DIGITS = 20;
const LANE_DIGITS = 29;
const DIGITS_HELD_BACK = 3;
const PLAUSIBLE_VALUES = 1000n;
const CROWD = 100n;

/** The spare inputs are those left over when the coalition's are taken out and each sum has used one up. */
export class LogPrecision {
  /** For 1, 2, 3... spare inputs. With more than are listed, the lane is published whole. @type {number[]} */
  #digits = [];

  /** @param {CheckedField} field */
  constructor({ span }) {
    const values = span < PLAUSIBLE_VALUES ? span + 1n : PLAUSIBLE_VALUES;
    let sets = 1n;
    for (let spare = 1n; spare < CROWD; spare++) {
      sets = sets * (values - 1n + spare) / spare;
      const digits = String(sets).length - 1 - DIGITS_HELD_BACK;
      if (digits >= LANE_DIGITS) break;
      this.#digits.push(Math.min(Math.max(digits, FEWEST_DIGITS), MOST_ROUNDED_DIGITS));
    }
  }

  /** The significant digits of the geometric mean, or undefined if it is not rounded. @param {number} spare */
  digitsFor(spare) {
    return this.#digits.at(Math.max(spare, 1) - 1);
  }

  /** The fewest spare inputs that get this precision. @param {number | undefined} digits */
  spareFor(digits) {
    return 1 + (digits === undefined ? this.#digits.length : this.#digits.indexOf(digits));
  }
}
