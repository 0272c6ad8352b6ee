/** @import { Agreement } from '../../terms.js' */
import { Distrust } from '../../errors.js';
import { isConnected } from './connectivity.js';

/**
 * A peer's neighbours among a roster's members, ascending. The service chooses the roster, so the client derives them itself.
 * @param {Agreement} agreement @param {number[]} members @param {number} peer
 */
export function neighboursOf({ terms }, members, peer) {
  if (!members.includes(peer)) throw new Distrust('not-on-roster', 'The roster leaves this agent out.');
  const linksOf = linksOn(terms, members);
  if (terms.edges) requireStrength(linksOf, members, terms.tolerate);
  return linksOf(peer).sort((a, b) => a - b);
}

/**
 * Refuses unless the roster's graph still withstands `tolerate` colluders when only these of its members remain.
 * @param {Agreement} agreement @param {number[]} members @param {number[]} remaining
 */
export const requireStrengthAmong = ({ terms }, members, remaining) => requireStrength(linksOn(terms, members), remaining, terms.tolerate);

/**
 * The graph on a roster: the supplied one without its no-shows, or one generated for those who came.
 * @param {Agreement['terms']} terms @param {number[]} members @returns {(member: number) => number[]}
 */
function linksOn({ edges, tolerate, dropouts = 0 }, members) {
  const ranks = ranksOf(members);
  if (!edges) {
    const steps = offsets(members.length, tolerate + dropouts).flatMap(offset => [offset, members.length - offset]);
    return member => [...new Set(steps)].map(step => members[((ranks.get(member) ?? 0) + step) % members.length]);
  }
  const links = new Map(members.map(member => [member, /** @type {number[]} */ ([])]));
  edges.forEach((end, at) => ranks.has(end) && links.get(edges[at ^ 1])?.push(end));
  return member => links.get(member) ?? [];
}

/**
 * A service that drops the right agents could leave a small cut.
 * @param {(member: number) => number[]} linksOf @param {number[]} remaining @param {number} tolerate
 */
function requireStrength(linksOf, remaining, tolerate) {
  const ranks = ranksOf(remaining);
  const graph = remaining.map(member => linksOf(member).flatMap(neighbour => ranks.get(neighbour) ?? []));
  if (isConnected(graph, tolerate + 1)) return;
  throw new Distrust('graph-too-weak', `Among those who take part, the graph does not withstand a coalition of ${tolerate}.`);
}

/** @param {number[]} members */
const ranksOf = members => new Map(members.map((member, rank) => [member, rank]));

/**
 * The circulant graph of docs/graphs.md, "Generated graphs".
 * @param {number} count
 * @param {number} removals
 */
function offsets(count, removals) {
  const half = Math.max(3, Math.floor(removals / 2) + 1);
  const isComplete = 2 * half >= count - 1;
  const run = isComplete ? Math.floor(count / 2) : Math.ceil(half / 3);
  const found = Array.from({ length: run }, (_, at) => at + 1);
  if (isComplete) return found;

  let ratio = 2;
  while (BigInt(run) * BigInt(ratio) ** BigInt(half - run + 1) < count) ratio++;
  for (let at = run; at < half; at++) found.push(Math.min(found[at - 1] * ratio, Math.floor((count - 1) / 2) - (half - at - 1)));
  return found;
}
