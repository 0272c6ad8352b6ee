/** @file Decimal numbers of any size, read from their text. docs/lanes.md, section 1. */

/** @typedef {{ units: bigint, scale: number }} Decimal units × 10^−scale, with the least scale that is not negative. */

const MAX_DIGITS = 400;
const SYNTAX = /^([+-]?)(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:[eE]([+-]?[0-9]+))?$/;

/** @param {number} exponent */
const pow10 = exponent => 10n ** BigInt(exponent);

/** @param {bigint} units @param {number} scale @returns {Decimal} */
export function decimalOf(units, scale) {
  if (scale < 0) return { units: units * pow10(-scale), scale: 0 };
  for (; scale > 0 && units % 10n === 0n; scale--) units /= 10n;
  return { units, scale };
}

/**
 * A double stands for its shortest text.
 * @param {unknown} value
 * @returns {Decimal | undefined}
 */
export function tryDecimal(value) {
  const text = ['string', 'number', 'bigint'].includes(typeof value) ? String(value).trim() : '';
  const parts = text.length <= MAX_DIGITS && SYNTAX.exec(text);
  if (!parts) return undefined;
  const [, sign, whole, fraction, exponent = '0'] = parts;
  if (Math.abs(Number(exponent)) > MAX_DIGITS) return undefined;
  return decimalOf(BigInt(sign + whole + fraction), fraction.length - Number(exponent));
}

/** For a value that has been checked. @param {unknown} value */
export function decimal(value) {
  const number = tryDecimal(value);
  if (!number) throw new TypeError('Expected a decimal number.');
  return number;
}

/** @param {Decimal} left @param {Decimal} right */
export function compare(left, right) {
  const difference = left.units * pow10(right.scale) - right.units * pow10(left.scale);
  return Number(difference > 0n) - Number(difference < 0n);
}

/**
 * The number × 10^decimals, rounded half to even.
 * @param {Decimal} number
 * @param {number} decimals
 */
export function unitsAt({ units, scale }, decimals) {
  if (scale <= decimals) return units * pow10(decimals - scale);
  const divisor = pow10(scale - decimals);
  const size = units < 0n ? -units : units;
  const [whole, twiceRest] = [size / divisor, 2n * (size % divisor)];
  const rounded = twiceRest > divisor || (twiceRest === divisor && whole % 2n === 1n) ? whole + 1n : whole;
  return units < 0n ? -rounded : rounded;
}

/** Text with no exponent and no trailing zeros. @param {Decimal} number */
export function plain({ units, scale }) {
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  return (units < 0n ? '-' : '') + (scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`);
}
