/** @import { FieldResult, Fields, Result } from '../protocol/types.js' */
import { decimal, plain, tryDecimal } from '../protocol/decimal.js';
import { bucketRanges } from '../protocol/words.js';

/** Where the list separator is a semicolon or a tab, a spreadsheet starts a new cell there, whatever the quotes say. */
const FORMULA_START = /(^|[;\t\r\n])(?=[\s"]*[-=+@－＝＋＠])/g;

/** RFC 4180, with an apostrophe before text that would run as a formula, and a byte-order mark for Excel. @param {unknown[][]} rows */
export function toCsv(rows) {
  const escape = (/** @type {unknown} */ cell) => {
    const inert = tryDecimal(cell) ? String(cell) : String(cell ?? '').replace(FORMULA_START, "$1'");
    return /[,;"\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  };
  return `\ufeff${rows.map(cells => `${cells.map(escape).join(',')}\r\n`).join('')}`;
}

/**
 * One row for each figure. `item` is an option, a bucket's range, a position, or a part of a regression. Only a noisy result has
 * the column `margin`.
 * @param {Fields} fields @param {Result} result
 */
export function resultRows(fields, result) {
  const rows = [
    ['field', 'group', 'statistic', 'item', 'value', 'margin'],
    ['', '', 'count', '', result.count, ''],
    ...Object.entries(result.fields).flatMap(([field, figures]) =>
      rowsOf(field, '', figures, bucketRanges((fields[field].buckets ?? []).map(edge => plain(decimal(edge)))))),
  ];
  return Object.values(result.fields).some(figures => figures.margins) ? rows : rows.map(cells => cells.slice(0, -1));
}

/** @param {string} field @param {string} group @param {FieldResult} result @param {string[]} ranges @returns {unknown[][]} */
const rowsOf = (field, group, { groups = {}, withheld = [], margins = {}, ...figures }, ranges) => [
  ...Object.entries(figures).filter(([statistic]) => statistic !== 'reasons').flatMap(([statistic, figure]) =>
    (figure && typeof figure === 'object' ? Object.entries(figure) : [['', figure]]).map(([item, value], at) => {
      const margin = margins[statistic === 'regression' ? String(item) : statistic];
      return [field, group, statistic, statistic === 'histogram' ? ranges[at] : item, value, margin];
    })),
  ...Object.entries(groups).flatMap(([name, inner]) => rowsOf(field, name, inner, ranges)),
  ...withheld.map(name => [field, name, 'withheld', '', '', '']),
];
