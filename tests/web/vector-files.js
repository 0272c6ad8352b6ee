import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { parseJson } from '../../src/Web/protocol/json.js';

export const vectorsIn = file => parseJson(readFileSync(new URL(`../vectors/${file}.json`, import.meta.url), 'utf8'));

export function good(file, check) {
  for (const vector of vectorsIn(file).good) test(`${file}: ${vector.name}`, () => check(vector));
}

export function bad(file, attempt) {
  for (const vector of vectorsIn(file).bad) {
    test(`${file} refuses: ${vector.name}`, () => assert.rejects(async () => attempt(vector), { code: vector.error }));
  }
}
