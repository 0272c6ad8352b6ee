import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isConnected } from '../../src/Web/protocol/forms/peers/connectivity.js';

/** Tries every coalition. */
function smallestCut(graph) {
  let smallest = graph.length - 1;
  for (let coalition = 0; coalition < 1 << graph.length; coalition++) {
    const others = [...graph.keys()].filter(agent => !((coalition >> agent) & 1));
    const reached = new Set(others.slice(0, 1));
    for (const agent of reached) graph[agent].filter(next => others.includes(next)).forEach(next => reached.add(next));
    if (reached.size < others.length) smallest = Math.min(smallest, graph.length - others.length);
  }
  return smallest;
}

test('connectivity agrees with trying every coalition', () => {
  let seed = 1;
  const random = () => (seed = seed * 48271 % 2147483647) / 2147483647;
  for (let trial = 0; trial < 500; trial++) {
    const [graph, density] = [Array.from({ length: 4 + trial % 7 }, () => []), 0.25 + 0.7 * random()];
    for (let from = 0; from < graph.length; from++) {
      for (let to = 0; to < from; to++) {
        if (random() > density) continue;
        graph[from].push(to);
        graph[to].push(from);
      }
    }
    const cut = smallestCut(graph);
    for (let k = 1; k < graph.length; k++) assert.equal(isConnected(graph, k), k <= cut, JSON.stringify({ graph, k }));
  }
});

test('a ring of 10,000 withstands one colluder, and not two', () => {
  const ring = Array.from({ length: 10_000 }, (_, agent) => [(agent + 1) % 10_000, (agent + 9_999) % 10_000]);
  assert.deepEqual([isConnected(ring, 2), isConnected(ring, 3)], [true, false]);
});
