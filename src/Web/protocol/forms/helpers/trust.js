/**
 * @file Whom a session's helpers ask a participant to trust, in words: the twin of HelperTrust.cs. The organiser chooses the names,
 * so no name can speak for itself: the summary holds none, and in a helper's line the name comes last.
 */

/** @import { Terms } from '../../types.js' */
import { keyFingerprint } from '../../keys.js';
import { quote } from '../../quote.js';
import { SERVICE } from './names.js';

/** @typedef {Pick<Terms, 'helpers' | 'agentCount' | 'pinnedKeys'>} Panel */

const LEGIBLE = /[!-~\p{L}\p{Nd}\p{Mn}\p{Mc}]/u;

/** Quotation marks, letters that look like them, and letters and marks that are drawn as nothing. */
const MISLEADING = /['"`\\\u02b0-\u02ff\ua78b\ua78c\p{Default_Ignorable_Code_Point}]/u;

/** @param {Panel} panel */
export const hasBuiltIn = ({ helpers }) => helpers.includes(SERVICE);

/** @param {Panel} panel */
export function trustSummary(panel) {
  const count = panel.helpers.length;
  const summary = hasBuiltIn(panel)
    ? `Each answer is split among ${count} helpers: the service's built-in helper, and ${count - 1} that the `
      + 'organiser chose and may control. If they all work together, or one party holds them all, they can read every answer.'
    : `Each answer is split among ${count} helpers, and the service's built-in helper is not one of them. The organiser `
      + 'chose them all, and their names. One party that holds them all can read every answer, and that may be the organiser.';
  const keys = panel.pinnedKeys.filter(pin => pin.index >= panel.agentCount).map(pin => pin.publicKey);
  return new Set(keys).size < keys.length ? `${summary} Some of them have the same key, and so count as one.` : summary;
}

/** One for each helper, in order. @param {Panel} panel */
export const helperLines = ({ helpers, agentCount, pinnedKeys }) => Promise.all(helpers.map(async (name, position) => {
  if (name === SERVICE) return 'Built into the service, and run by its operator.';
  const pin = pinnedKeys.find(({ index }) => index === agentCount + position);
  const key = pin ? `the key ${await keyFingerprint(pin.publicKey)}` : 'no pinned key';
  return `Chosen by the organiser, with ${key}, and named ${quoteStrictly(name)}.`;
}));

/** A name can neither end its quotation nor push its rest onto a line of its own. @param {string} name */
export const quoteStrictly = name => quote(name, (character, at, all) => {
  if (character === ' ') return at > 0 && at < all.length - 1 && all[at - 1] !== ' ';
  return LEGIBLE.test(character) && !MISLEADING.test(character);
});
