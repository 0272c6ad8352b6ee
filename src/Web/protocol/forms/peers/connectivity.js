/** @file S. Even, "An algorithm for determining whether the connectivity of a graph is at least k" (1975). */

/**
 * Whether no fewer than k agents can split a graph of more than k.
 * 1. Among the first k agents, each pair that is not linked must have k disjoint paths.
 * 2. Each later agent must have k disjoint paths to earlier ones.
 * The order changes only the cost: a random one keeps most searches short.
 * @param {number[][]} graph Each agent's neighbours. @param {number} k
 */
export function isConnected(graph, k) {
  const order = graph.map((_, agent) => ({ agent, lot: Math.random() })).sort((a, b) => a.lot - b.lot).map(({ agent }) => agent);
  const earlier = new Set();
  return order.every(agent => {
    const holds = earlier.size < k
      ? [...earlier].every(other => graph[other].includes(agent) || hasFan(graph, agent, new Set(graph[other]), k))
      : hasFan(graph, agent, earlier, k);
    earlier.add(agent);
    return holds;
  });
}

/**
 * Whether k paths that share only their source reach k targets.
 * @param {number[][]} graph
 * @param {number} source
 * @param {Set<number>} targets
 * @param {number} k
 */
function hasFan(graph, source, targets, k) {
  /** @type {Map<number, number>} Each agent on a path, and the agent before it. */
  const before = new Map();
  for (let paths = 0; paths < k; paths++) {
    if (!addPath(graph, source, targets, before)) return false;
  }
  return true;
}

/**
 * One augmenting search. Entering an agent that another path holds takes it over, and that path goes on from the agent
 * before. Such a path may also give up its last agent, which is written here as the agent entering itself.
 * @param {number[][]} graph @param {number} source @param {Set<number>} targets @param {Map<number, number>} before
 */
function addPath(graph, source, targets, before) {
  /** @typedef {{ from: number, entered: number, previous?: Move }} Move */
  /** @type {Map<number, Move | undefined>} The agents to go on from, in the order found, and the move that led to each. */
  const frontier = new Map([[source, undefined]]);
  for (const [from, previous] of frontier) {
    for (const entered of before.has(from) ? [...graph[from], from] : graph[from]) {
      const [move, next] = [{ from, entered, previous }, before.get(entered) ?? entered];
      if (targets.has(entered) && !before.has(entered)) {
        for (let /** @type {Move | undefined} */ step = move; step; step = step.previous) {
          if (step.from === step.entered) before.delete(step.entered);
          else before.set(step.entered, step.from);
        }
        return true;
      }
      if (!frontier.has(next)) frontier.set(next, move);
    }
  }
  return false;
}
