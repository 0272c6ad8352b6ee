/** @file Names and counts in sentences that must equal the service's, letter for letter: the twin of Faults.Quote and Names.List. */

const LONGEST_NAME = 60;
const MOST_LISTED = 10;
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u;

/** @param {number} count */
export const withCommas = count => count.toLocaleString('en-US');

/**
 * @param {string} name
 * @param {(character: string, at: number, all: string[]) => boolean} [isPlain] Any other character is written as an escape.
 */
export function quote(name, isPlain = character => !INVISIBLE.test(character)) {
  const characters = [...name];
  let quoted = "'";
  for (const [at, character] of characters.entries()) {
    if (quoted.length > LONGEST_NAME) return `${quoted}…'`;
    quoted += isPlain(character, at, characters) ? character : `\\u${character.codePointAt(0)?.toString(16).padStart(4, '0')}`;
  }
  return `${quoted}'`;
}

/** Of two names or more: "'a', 'b' and 12 more". @param {string[]} names */
export function quoteAll(names) {
  const shown = names.slice(0, MOST_LISTED).map(name => quote(name));
  const last = names.length > MOST_LISTED ? `${withCommas(names.length - MOST_LISTED)} more` : shown.pop();
  return `${shown.join(', ')} and ${last}`;
}
