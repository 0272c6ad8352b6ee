/**
 * @file What regressions and weightedOnly means may give away through the field that multiplies another: the twin of Factor.cs and
 * FactorDisclosure.cs, up to the result. What the sums then show is the service's word, as the result is.
 */

/** @import { CheckedField } from '../fields.js' */
/** @import { FieldRisk } from './disclosure.js' */
import { quote } from '../quote.js';

/** @typedef {{ field: CheckedField, exposed: CheckedField, asker: CheckedField, isWeight: boolean }} Factor */

const WIDEST_GROUPING_SPAN = 2n;

/** @param {Map<string, CheckedField>} fields @returns {Factor[]} */
export const factorsOf = fields => [...fields.values()]
  .flatMap(asker => {
    const [weight, regressor] = [fields.get(asker.spec.weightBy ?? ''), fields.get(asker.spec.regressOn ?? '')];
    if (weight && asker.spec.weightedOnly) return [{ field: weight, exposed: asker, asker, isWeight: true }];
    if (!regressor) return [];
    return [{ field: regressor, exposed: asker, asker, isWeight: false }, { field: asker, exposed: regressor, asker, isWeight: false }];
  })
  .filter(({ field, exposed }) => field.span > 0n && exposed.span > 0n);

/** To follow the sentence on who could solve the figures. @param {Factor[]} factors */
export function caveatOn(factors) {
  const cases = [
    factors.some(factor => !factor.isWeight) && 'where a few inputs stand apart from the rest in either field of a regression',
    factors.some(factor => factor.isWeight) && 'where a few inputs have nearly all the weight of a weighted mean',
  ].filter(Boolean);
  return cases.length === 0 ? '' : ` It takes fewer, or no coalition at all, ${cases.join(', or ')}.`;
}

/** Those that the spec alone makes likely. @param {Factor[]} factors @returns {FieldRisk[]} */
export const likelyRisks = factors => factors
  .filter(({ field, isWeight }) => field.span <= WIDEST_GROUPING_SPAN && (!isWeight || field.low === 0n))
  .map(factor => ({
    code: factor.isWeight ? 'few-inputs' : 'plain-and-weighted',
    field: factor.exposed.name,
    message: `${likely(factor)} ${advice(factor)}`,
    drop: { member: factor.isWeight ? 'weightBy' : 'regressOn', from: factor.asker.name },
  }));

/** @param {Factor} factor */
function likely({ field, exposed, isWeight }) {
  const [name, other] = [quote(field.name), quote(exposed.name)];
  const giveaway = isWeight
    ? `Where only one participant's ${name} is above 0, the weighted mean is that participant's ${other}.`
    : `Where one participant's ${name} differs from all the others', the regression gives that participant's ${other} away.`;
  return `The field ${name} has only ${field.span + 1n} possible values, so it acts as groups that are never withheld. ${giveaway}`;
}

/** @param {Factor} factor */
function advice({ asker, isWeight }) {
  const instead = asker.spec.type === 'vector' ? '' : ' To compare groups, use groupBy on a choice, which withholds small ones.';
  return `To prevent it, drop ${isWeight ? 'weightBy and weightedOnly' : 'regressOn'} from ${quote(asker.name)}.${instead}`;
}
