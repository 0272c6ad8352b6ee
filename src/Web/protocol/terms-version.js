/** @file The members that terms have gained since version 1: the twin of TermsAdditions.cs and TermsJson.cs. */

/** @import { Terms } from './types.js' */
import { BlindMeanError } from './errors.js';
import { EVERY_MEMBER } from './fields.js';

const KNOWN_MEMBERS = [
  'version', 'session', 'name', 'fields', 'agentCount', 'tolerate', 'minAgents', 'minGroup', 'helpers', 'agents', 'edges', 'pinnedKeys',
  'dropouts',
];

/** Those that are present, as a path and a text, in the order of the paths. @param {Omit<Terms, 'version'>} terms */
export function additionsOf({ minGroup, dropouts, fields }) {
  const members = new Map(/** @type {[string, unknown][]} */ ([
    ['minGroup', minGroup],
    ['dropouts', dropouts],
    ...Object.entries(fields ?? {}).map(([name, field]) => [`fields.${name}.weightedOnly`, field?.weightedOnly]),
  ]));
  return [...members.keys()].filter(path => members.get(path) !== undefined).sort().map(path => [path, String(members.get(path))]);
}

/**
 * The lowest that fits, so that a client is turned away only from a session that it would get wrong.
 * @param {Omit<Terms, 'version'>} terms
 */
export const versionOf = terms => additionsOf(terms).length === 0 ? 1 : 2;

/** An unknown term could change what this device must compute or show. @param {Terms} terms */
export function requireKnownTerms(terms) {
  const pins = Array.isArray(terms.pinnedKeys) ? terms.pinnedKeys : [];
  const isKnown = terms.version === versionOf(terms) && hasOnly(terms, KNOWN_MEMBERS)
    && Object.values(terms.fields ?? {}).every(field => hasOnly(field, ['type', ...EVERY_MEMBER]))
    && pins.every(pin => hasOnly(pin, ['index', 'publicKey']));
  if (!isKnown) throw unknownTerms();
}

export const unknownTerms = () =>
  new BlindMeanError('unsupported-version', "The session's terms have a version or a member that this client does not know. Update it.");

/** @param {object} object @param {string[]} members */
export const hasOnly = (object, members) =>
  Object.entries(object ?? {}).every(([member, value]) => value === undefined || members.includes(member));
