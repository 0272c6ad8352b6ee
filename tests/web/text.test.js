import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseJson } from '../../src/Web/protocol/json.js';
import { exactly, roughly } from '../../src/Web/protocol/words.js';
import { toCsv } from '../../src/Web/ui/csv.js';
import { readTypedNumber, readTypedNumbers } from '../../src/Web/ui/typed-number.js';

test('JSON numbers keep every digit, and text is left alone', () => {
  assert.deepEqual(
    parseJson('[9007199254740993, 0.10000000000000000001, -1e-30, 42, "1.5 \\" 2.5\\\\", 2.5]'),
    ['9007199254740993', '0.10000000000000000001', '-1e-30', 42, '1.5 " 2.5\\', '2.5']);
});

test('a number is read as people type it, in any locale', () => {
  for (const locale of ['en-US', 'de-DE', 'fr-FR']) {
    const read = typed => readTypedNumber(typed, locale);
    for (const typed of ['1234.5', '1234,5', '1,234.5', '1.234,5', ' 1 234,50 ', "1'234.5", '１２３４．５']) assert.equal(read(typed), '1234.5');
    assert.deepEqual(['0,125', '1.234.567', '12,34,567', '−,5'].map(read), ['0.125', '1234567', '1234567', '-0.5']);
    for (const typed of ['', '5k', '1,2,3', '1.2.3', '1,5.2', '12 34', '1.234,5.6', '5%', '-']) assert.equal(read(typed), undefined, typed);
  }
});

test('the locale settles only a text with two readings', () => {
  assert.deepEqual(['en-US', 'de-DE', 'fr-FR'].map(locale => readTypedNumbers('1,234; 1.234', locale)),
    [['1234', '1.234'], ['1.234', '1234'], ['1.234', '1.234']]);
});

test('a figure is shown with all its digits, or marked as rounded', () => {
  const mark = (0.5).toLocaleString().includes(',') ? ',' : '.';
  assert.equal(exactly('-9007199254740993.25').replaceAll('\u202f', ' '), `−9 007 199 254 740 993${mark}25`);
  assert.deepEqual(
    ['2.5', '3.33333333', '0.000012345'].map(figure => roughly(figure, 2)), [`2${mark}5`, `≈\u00a03${mark}33`, `≈\u00a00${mark}0000123`]);
});

test('an exported cell never starts a formula, and a number stays one', () => {
  assert.equal(toCsv([['=1+1', ' @x', 'a;-b', 'say "hi"', '-2.5', null]]), '\ufeff\'=1+1,\' @x,"a;\'-b","say ""hi""",-2.5,\r\n');
});
