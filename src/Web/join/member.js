/** @file The page behind a member's link: the question that is open, and the results so far. */

/** @import { Member } from '../protocol/series/member.js' */
/** @import { Series } from '../protocol/series/types.js' */
import { Connection } from '../protocol/connection.js';
import { BlindMeanError } from '../protocol/index.js';
import { parseInvitation } from '../protocol/invitation.js';
import { budgetSummary } from '../protocol/release/noise/budget.js';
import { helpEach } from '../series/helping.js';
import { historyCard } from '../series/history.js';
import { watchSeries } from '../series/watch.js';
import { howOften, sessionLabel } from '../series/words.js';
import { bullets, card, loading, note, notice, pageHeading, problem, row, stack } from '../ui/blocks.js';
import { button } from '../ui/controls.js';
import { fill, h, showPage } from '../ui/dom.js';
import { seatView } from './seat-view.js';
import { follow } from './waiting.js';

const MOST_OFFERED = 4;
const COMPARING =
  ' If those who answer differ by only a few between two sessions, comparing the results can say something about those few.';

/** @param {Member} member */
export function showMember(member) {
  const { service, token } = parseInvitation(location.href, 'series');
  const api = new Connection(new URL('v1/', service), token);
  const history = historyCard(api, { id: member.series.id, fields: member.fields, schedule: member.schedule });
  const part = member.role === 'helper' ? helperPart(api, member) : participantPart(member);
  const errors = stack();
  const whose = member.role === 'helper' ? `You are invited as the helper ${member.agent}.` : `This link is for ${member.agent} alone.`;
  showPage(
    pageHeading((member.terms?.common ?? member.series).name || 'A private series', `${whose} Keep it: it serves for every session.`),
    member.noise && h('p', {}, budgetSummary(member.noise, member.budget)),
    errors, part.element, history.element, part.terms,
    note(`${howOften(member.schedule)}.`, !member.noise && COMPARING));

  watchSeries(api, member.series, async (series, hasChanged) => {
    if (!hasChanged) return;
    await part.update(series);
    await history.refresh(series);
  }).catch(error => fill(errors, problem('This page has stopped updating', error), row(button('Reload', () => location.reload()))));
}

/** @param {Connection} api @param {Member} member */
function helperPart(api, member) {
  const body = stack(
    h('p', {}, 'You give no answer. In each session the participants send you random shares, and this page adds them up, once.'),
    bullets([`Each session asks for: ${Object.keys(member.fields).join(', ')}.`, `It needs ${member.terms?.common.minAgents} answers.`]),
    !member.isFingerprinted && notice('warn', 'This link has no fingerprint', 'The terms are only the service’s word.'),
    row(button('Start helping', () => fill(body, helpEach(api, member)), 'primary')));
  return { element: card('Your part', body), terms: undefined, update: async () => {} };
}

/** @param {Member} member */
function participantPart(member) {
  const [others, stage, resumed, terms] = [stack(), stack(), stack(), stack()];
  /** Those that this page has shown or resumed, and so plays to their end. @type {Set<number>} */
  const taken = new Set();
  /** @type {Series | undefined} */
  let series;
  /** @type {number | undefined} */
  let shown;

  const titled = (/** @type {number} */ number) => h('h2', {}, sessionLabel(member.schedule, number));

  /** @param {number} number */
  async function show(number) {
    taken.add(shown = number);
    offerOthers();
    fill(stage, loading('Checking the terms…'));
    try {
      const view = await seatView(await member.openSeat(number));
      if (shown !== number) return;
      fill(stage, titled(number), view.part);
      fill(terms, ...view.terms);
    } catch (error) {
      const isGone = error instanceof BlindMeanError && ['not-found', 'not-a-member'].includes(error.code);
      fill(stage, isGone ? nothingOpen(member, series) : problem('This session cannot be answered', error));
    }
  }

  /** A peer has more to do after a session's close, which may come long after the next has opened. @param {number} number */
  async function resume(number) {
    taken.add(number);
    const [place, seat] = [stack(), await member.openSeat(number)];
    if (!seat.isResuming) return;
    resumed.append(titled(number), place);
    follow(place, seat, joined => seat.submit({}, joined));
  }

  /** A newer session never replaces the one on show, in which someone may be typing. */
  function offerOthers() {
    const numbers = openNumbers(series).filter(number => number !== shown).slice(-MOST_OFFERED).reverse();
    fill(others, numbers.length > 0 && notice('neutral', 'Also open',
      row(...numbers.map(number => button(sessionLabel(member.schedule, number), () => show(number))))));
  }

  return {
    element: stack(others, stage, resumed),
    terms,

    /** @param {Series} now */
    async update(now) {
      series = now;
      const newest = openNumbers(now).at(-1);
      if (shown === undefined && newest !== undefined) await show(newest);
      if (shown === undefined) fill(stage, nothingOpen(member, now));
      offerOthers();
      for (const number of now.unfinished) {
        if (!taken.has(number) && await member.isUnderWay(number)) await resume(number);
      }
    },
  };
}

/** The period under way has a session as soon as a member asks for it. @param {Series} [series] */
function openNumbers(series) {
  const period = series?.period && !series.member?.hasLeft && series.sessionsLeft !== 0 ? [series.period] : [];
  return [...new Set([...series?.unfinished ?? [], ...period])].sort((a, b) => a - b);
}

/** @param {Member} member @param {Series} [series] */
function nothingOpen({ schedule }, series) {
  if (series?.member?.hasLeft) return notice('neutral', 'You are no longer a member', 'You can still see the sessions that you were in.');
  if (series?.sessionsLeft === 0) return notice('neutral', 'The series is over', 'Its privacy budget is spent.');
  return notice('neutral', 'No question is open', schedule
    ? `The next is for ${sessionLabel(schedule, (series?.period ?? 0) + 1)}.`
    : 'The next appears here when the organiser opens it.');
}
