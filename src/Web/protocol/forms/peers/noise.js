/** @file The twin of PeerNoise.cs: σ² remains when the tolerated colluders take out their own noise. */

/** @import { ReleaseSpec } from '../../release/disclosure.js' */
/** @import { NoiseSplit } from '../../release/noise/calibration.js' */
import { requireOfTerms } from '../../errors.js';
import { withCommas } from '../../quote.js';

/**
 * The fewest inputs that a session may end with, once it has closed with so many. Each peer that drops out takes its noise along.
 * @param {ReleaseSpec} spec @param {number} joined
 */
export const fewestOf = ({ noise, minAgents, dropouts = 0 }, joined) => noise ? Math.max(minAgents, joined - dropouts) : minAgents;

/** @param {ReleaseSpec} spec @returns {NoiseSplit} */
export function splitNoise(spec) {
  const known = spec.tolerate;
  requireOfTerms(known > 0, 'Noise among peers needs a tolerate of 1 or more, or one peer may see a value with next to no noise.');
  return {
    proviso: `as long as ${known === 1 ? 'no' : `at most ${withCommas(known)}`} participants pool what they know`,
    withstands: known,
    parts: joined => fewestOf(spec, joined) - known,
    adders: included => included,
  };
}
