/** @import { Agreement } from '../../terms.js' */
import { Distrust } from '../../errors.js';
import { isConnected } from './connectivity.js';

/**
 * A peer's neighbours among a roster's members, ascending. The service chooses the roster, so the client derives them itself.
 * @param {Agreement} agreement @param {number[]} members @param {number} peer
 */
export function neighboursOf({ terms: { edges, tolerate } }, members, peer) {
  const [rank, count] = [members.indexOf(peer), members.length];
  if (rank < 0) throw new Distrust('not-on-roster', 'The roster leaves this agent out.');
  const ranks = edges
    ? suppliedGraph(edges, members, tolerate)[rank]
    : offsets(count, tolerate).flatMap(offset => [(rank + offset) % count, (rank + count - offset) % count]);
  return [...new Set(ranks)].sort((a, b) => a - b).map(neighbour => members[neighbour]);
}

/**
 * A service that drops the right agents could leave a small cut.
 * @param {number[]} ends
 * @param {number[]} members
 * @param {number} tolerate
 */
function suppliedGraph(ends, members, tolerate) {
  const ranks = new Map(members.map((member, rank) => [member, rank]));
  const graph = members.map(() => /** @type {number[]} */ ([]));
  for (let at = 0; at < ends.length; at += 2) {
    const [from, to] = [ranks.get(ends[at]), ranks.get(ends[at + 1])];
    if (from === undefined || to === undefined) continue;
    graph[from].push(to);
    graph[to].push(from);
  }
  if (isConnected(graph, tolerate + 1)) return graph;
  throw new Distrust('graph-too-weak', `Among those who take part, the graph does not withstand a coalition of ${tolerate}.`);
}

/**
 * The circulant graph of docs/graphs.md, "Generated graphs".
 * @param {number} count
 * @param {number} tolerate
 */
function offsets(count, tolerate) {
  const half = Math.max(3, Math.floor(tolerate / 2) + 1);
  const isComplete = 2 * half >= count - 1;
  const run = isComplete ? Math.floor(count / 2) : Math.ceil(half / 3);
  const found = Array.from({ length: run }, (_, at) => at + 1);
  if (isComplete) return found;

  let ratio = 2;
  while (BigInt(run) * BigInt(ratio) ** BigInt(half - run + 1) < count) ratio++;
  for (let at = run; at < half; at++) found.push(Math.min(found[at - 1] * ratio, Math.floor((count - 1) / 2) - (half - at - 1)));
  return found;
}
