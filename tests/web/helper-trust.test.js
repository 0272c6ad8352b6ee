import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { helperLines, trustSummary } from '../../src/Web/protocol/forms/helpers/trust.js';

for (const vector of JSON.parse(readFileSync(new URL('../vectors/v2/helper-trust.json', import.meta.url), 'utf8')).good) {
  test(`helper trust: ${vector.name}`, async () =>
    assert.deepEqual([trustSummary(vector), await helperLines(vector)], [vector.summary, vector.lines]));
}
