/** @file The one byte string that stands for a set of terms: docs/sealed.md, "Terms digest". */

/** @import { Bytes, Exact, Field, Terms } from './types.js' */
import { concat, u32, utf8 } from './bytes.js';
import { decimal, plain } from './decimal.js';
import { additionsOf } from './terms-version.js';

/** @param {string} value */
export function text(value) {
  const bytes = utf8(value);
  return concat([u32(bytes.length), bytes]);
}

/** @param {Exact} value */
const number = value => text(plain(decimal(value)));

/** @template T @param {(item: T) => Bytes} write @returns {(items: T[]) => Bytes} */
const listOf = write => items => concat([u32(items.length), ...items.map(item => write(item))]);

/** @template T @param {T | undefined} value @param {(value: T) => Bytes} write */
const optional = (value, write) => value === undefined ? Uint8Array.of(0) : concat([Uint8Array.of(1), write(value)]);

/** @param {string} name @param {Field} spec */
const field = (name, spec) => concat([
  text(name),
  text(spec.type),
  optional(spec.min, number),
  optional(spec.max, number),
  optional(spec.decimals, u32),
  optional(spec.statistics, listOf(text)),
  optional(spec.buckets, listOf(number)),
  optional(spec.weightBy, text),
  optional(spec.regressOn, text),
  optional(spec.groupBy, text),
  optional(spec.options, listOf(text)),
  optional(spec.length, u32),
]);

/** Each is a path and a text. */
export const encodeMembers = listOf((/** @type {string[]} */ member) => concat(member.map(text)));

/** @param {Terms} terms */
export const encodeTerms = terms => concat([
  text('BlindMean terms'),
  u32(terms.version),
  text(terms.session),
  optional(terms.name, text),
  listOf((/** @type {string} */ name) => field(name, terms.fields[name]))(Object.keys(terms.fields).sort()),
  u32(terms.agentCount),
  u32(terms.tolerate),
  u32(terms.minAgents),
  listOf(text)(terms.helpers),
  optional(terms.agents, listOf(text)),
  optional(terms.edges, listOf(u32)),
  listOf((/** @type {Terms['pinnedKeys'][0]} */ pin) => concat([u32(pin.index), text(pin.publicKey)]))(terms.pinnedKeys),
  ...terms.version > 1 ? [encodeMembers(additionsOf(terms))] : [],
]);
