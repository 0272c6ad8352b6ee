/** @file A session's terms in plain words. */

/** @import { Seat } from '../protocol/index.js' */
/** @import { Fields } from '../protocol/types.js' */
import { formOfSeat } from '../protocol/forms/index.js';
import { choicesSplitting } from '../protocol/release/groups.js';
import { listed } from '../protocol/words.js';
import { bullets, card, more, note, notice } from '../ui/blocks.js';
import { h } from '../ui/dom.js';

/** @param {Seat} seat @param {string[]} maskHolders */
export function trustNotice(seat, maskHolders) {
  const { tone, title, text } = formOfSeat(seat).words.trustNotice(seat);
  return notice(tone, title, text, maskHolders.length > 0 && bullets(maskHolders));
}

/** Nothing if the figures are exact, or if the noise is so slight that a risk says so. @param {Seat} seat */
export const noiseNotice = ({ figures: { noise, summary }, risks }) =>
  noise && risks.length === 0 && notice('good', 'Noise blurs the results', summary);

/** @param {Seat} seat */
export function publishedCard(seat) {
  const { fields, reveals, terms, session } = seat;
  const { minGroup, noise } = seat.figures;
  const [whoTookPart] = reveals;
  const largeEnough = noise
    ? `whose noisy count is ${minGroup} or more`
    : `with ${minGroup} answers or more, unless that would give a smaller group away`;
  const lines = Object.keys(fields).map(name => `${name}: ${figuresOf(name, fields)}${scopeOf(name, fields, largeEnough)}.`);
  return card('What is published',
    h('p', {}, `If at least ${(terms ?? session).minAgents} have answered by the close, the organiser and everyone invited see:`),
    bullets([...lines, whoTookPart]),
    note(noise
      ? 'Each figure carries noise. How many took part is exact.'
      : 'Statistics of a few people can say a lot about each. '
        + 'A count of one is published too, and if all give the same answer, it may show.'),
    more('Every sum behind these', bullets(reveals)));
}

/** @param {string} name @param {Fields} fields */
function figuresOf(name, fields) {
  const { type, statistics = [], buckets, weightBy, weightedOnly, regressOn } = fields[name];
  if (type === 'choice') return 'how many picked each option';
  if (weightedOnly) return `only the mean weighted by ${weightBy}`;

  // A trend is made from the spreads of both its fields.
  const isInTrend = regressOn || Object.values(fields).some(other => other.regressOn === name);
  return listed([
    'the mean',
    'the sum',
    (statistics.includes('variance') || isInTrend) && 'the spread',
    statistics.includes('geometricMean') && 'the geometric mean',
    buckets && `how many fall in each of ${buckets.length + 1} ranges`,
    weightBy && `the mean weighted by ${weightBy}`,
    regressOn && `its trend with ${regressOn}`,
  ].filter(figure => typeof figure === 'string'));
}

/** @param {string} name @param {Fields} fields @param {string} largeEnough Which groups are published. */
function scopeOf(name, fields, largeEnough) {
  if (fields[name].type === 'vector') return ', at each position';
  const choices = choicesSplitting(name, fields);
  if (choices.length === 0) return '';
  return `, overall and for each ${listed(choices)} ${largeEnough}`;
}

/** @param {Seat} seat */
export function privacyCard(seat) {
  const { summary, points, footnote } = formOfSeat(seat).words.whoCouldLearn(seat);
  return card(seat.role === 'helper' ? 'Who could learn an answer' : 'Who could learn your answer',
    summary && h('p', {}, summary),
    bullets(points),
    footnote && note(footnote));
}
