/** @file A session's terms in plain words. */

/** @import { Field, Seat } from '../protocol/index.js' */
import { formOfSeat } from '../protocol/forms/index.js';
import { listed } from '../protocol/words.js';
import { bullets, card, more, note, notice } from '../ui/blocks.js';
import { h } from '../ui/dom.js';

/** @param {Seat} seat */
export function trustNotice(seat) {
  const { tone, title, text } = formOfSeat(seat).words.trustNotice(seat);
  return notice(tone, title, text);
}

/** @param {Seat} seat */
export function publishedCard({ fields, reveals, terms, session }) {
  return card('What is published',
    h('p', {}, `If at least ${(terms ?? session).minAgents} have answered by the close, the organiser and everyone invited see:`),
    bullets([...Object.entries(fields).map(([name, field]) => `${name}: ${published(field)}.`), 'Who took part.']),
    note('Statistics of a few people can say a lot about each. A count of one is published too.'),
    more('Every sum behind these', bullets(reveals)));
}

/** @param {Field} field */
function published({ type, statistics = [], buckets, weightBy, regressOn, groupBy }) {
  if (type === 'choice') return 'how many picked each option';
  const figures = listed([
    'the mean',
    'the sum',
    statistics.includes('variance') && 'the spread',
    statistics.includes('geometricMean') && 'the geometric mean',
    buckets && `how many fall in each of ${buckets.length + 1} ranges`,
    weightBy && `the mean weighted by ${weightBy}`,
    regressOn && `its trend with ${regressOn}`,
  ].filter(figure => typeof figure === 'string'));
  if (type === 'vector') return `${figures}, at each position`;
  if (!groupBy) return figures;
  return `${figures}, overall and for each ${groupBy} with 3 answers or more, unless that would give a smaller group away`;
}

/** @param {Seat} seat */
export function privacyCard(seat) {
  const { summary, points, footnote } = formOfSeat(seat).words.whoCouldLearn(seat);
  return card(seat.role === 'helper' ? 'Who could learn an answer' : 'Who could learn your answer',
    summary && h('p', {}, summary),
    points.length > 0 && bullets(points),
    footnote && note(footnote));
}
