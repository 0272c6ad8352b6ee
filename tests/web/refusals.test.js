import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkSeat } from '../../src/Web/protocol/forms/sealed/seat-checks.js';
import { AgentKeyPair, Agreement, memoryStore } from '../../src/Web/protocol/index.js';
import { SavedWork } from '../../src/Web/protocol/saved-work.js';
import { terms } from './three-peers.js';

const { publicKey } = await AgentKeyPair.generate();
const agreement = await Agreement.on({ ...terms, pinnedKeys: [{ index: 2, publicKey }] });
const [one, two] = [Uint8Array.of(1), Uint8Array.of(2)];

for (const [name, code, view, known] of [
  ['another session', 'terms-mismatch', {}, { session: 't' }],
  ['an empty fingerprint', 'terms-mismatch', {}, { fingerprint: '' }],
  ['terms that changed since the start', 'terms-mismatch', {}, { start: { fingerprint: 'earlier', index: 0 } }],
  ['an index that changed since the start', 'terms-mismatch', {}, { start: { fingerprint: agreement.fingerprint, index: 1 } }],
  ["another agent's index", 'wrong-seat', { index: 1 }, {}],
  ['a role that the terms lack', 'wrong-seat', { role: 'helper' }, {}],
  ['a key where none is pinned', 'key-not-pinned', {}, { publicKey }],
  ['no key where one is pinned', 'key-not-pinned', { agent: 'c', index: 2 }, {}],
]) {
  test(`a seat is refused for ${name}`, () => {
    assert.throws(() => checkSeat(agreement, { agent: 'a', index: 0, role: 'participant', ...view }, { session: 's', ...known }), { code });
  });
}

test('shares are never redrawn, nor sent for another roster or to other keys', async () => {
  const saved = new SavedWork(memoryStore(), 'seat');
  const start = await saved.begin({ index: 0, attempt: 'first', key: 'private' });
  await saved.commitDraw(start, one, [{ publicKey }], [one]);

  assert.deepEqual(await saved.commitDraw(start, one, [{ publicKey }], [two]), [one]);
  await assert.rejects(saved.commitDraw(start, two, [{ publicKey }], [one]), { code: 'second-roster' });
  await assert.rejects(saved.commitDraw(start, one, [{ publicKey: 'other' }], [one]), { code: 'swapped-key' });
});

test('a tab that draws after another has finished sends nothing and keeps nothing', async () => {
  const store = memoryStore();
  const saved = new SavedWork(store, 'seat');
  const start = await saved.begin({ index: 0, attempt: 'first', key: 'private' });
  await saved.erase();

  await assert.rejects(saved.commitDraw(start, one, [{ publicKey }], [one]), { code: 'finished-elsewhere' });
  assert.equal(await store.read('seat.draw'), undefined);
});

test('a second masked value is refused, also after another tab has erased the first', async () => {
  const saved = new SavedWork(memoryStore(), 'seat');
  const start = await saved.begin({ index: 0, attempt: 'first', key: 'private' });
  await saved.commitAnswer(start, one, one);

  await assert.rejects(saved.commitAnswer(start, one, two), { code: 'second-answer' });
  await saved.erase();
  await assert.rejects(saved.commitAnswer(start, one, two), { code: 'finished-elsewhere' });
  assert.equal(await saved.answer(), undefined);
});
