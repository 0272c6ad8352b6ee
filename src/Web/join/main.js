/** @file The page behind an invitation. Its token stays in the fragment, which browsers never send. */

/** @import { Seat } from '../protocol/index.js' */
import { formOfSeat } from '../protocol/forms/index.js';
import { AgentKeyPair, BlindMeanError, browserStore, openSeat } from '../protocol/index.js';
import { hasEnded } from '../protocol/seat.js';
import { card, loading, note, pageHeading, problem, row, stack } from '../ui/blocks.js';
import { attempt, button, fileButton } from '../ui/controls.js';
import { h, showPage } from '../ui/dom.js';
import { riskNotice } from '../ui/risks.js';
import { answerForm } from './form.js';
import { privacyCard, publishedCard, trustNotice } from './terms.js';
import { follow } from './waiting.js';

const store = browserStore();

const BROKEN_LINK = 'This link is incomplete or no longer valid. Copy all of it from your invitation, or ask the organiser again.';
const PLAIN_WORDS = new Map([
  ['invalid-invitation', BROKEN_LINK],
  ['unauthenticated', BROKEN_LINK],
  ['not-found', 'Its session has been deleted, or the link was changed. Ask the organiser.'],
]);

/** @param {Seat} seat */
async function showSeat(seat) {
  const trust = trustNotice(seat, await formOfSeat(seat).words.maskHolders?.(seat) ?? []);
  const cautions = stack(trust, riskNotice(seat.risks));
  const isOpen = seat.session.state === 'collecting';
  const stage = stack();
  const name = (seat.terms ?? seat.session).name || 'A private survey';
  showPage(
    pageHeading(name, seat.role === 'helper' ? `You are invited as the helper ${seat.agent}.` : `This link is for ${seat.agent} alone.`),
    stage,
    cautions,
    publishedCard(seat),
    privacyCard(seat));

  if (hasEnded(seat.session)) follow(stage, seat);
  else if (seat.role === 'helper') offerToHelp(stage, seat);
  else if (seat.isResuming) follow(stage, seat, joined => seat.submit({}, joined));
  else if (seat.hasSubmitted || !isOpen) follow(stage, seat);
  else ask(stage, seat, cautions);
}

/**
 * The cautions come before the questions, and then make way for the receipt.
 * @param {HTMLElement} stage @param {Seat} seat @param {HTMLElement} cautions
 */
function ask(stage, seat, cautions) {
  stage.before(cautions);
  stage.append(answerForm(seat, values => {
    stage.after(cautions);
    follow(stage, seat, joined => seat.submit(values, joined));
  }));
}

/** @param {HTMLElement} stage @param {Seat} seat */
function offerToHelp(stage, seat) {
  const help = () => follow(stage, seat, joined => seat.help(joined));
  if (seat.isResuming) return help();
  stage.append(card('Your part',
    h('p', {}, 'You give no answer. Each participant sends you a random share, and after the close this page adds them up, once.'),
    h('p', {}, 'Nobody can answer until you start. Then keep this page open, or come back in this browser after the close.'),
    row(button('Start helping', help, 'primary'))));
}

function askForKey() {
  const errors = stack();
  const useKey = (/** @type {File} */ file) => attempt(errors, 'That key does not open this invitation', async () =>
    showSeat(await openSeat(location.href, { store, key: await AgentKeyPair.fromPem(await file.text()) })))();
  showPage(
    pageHeading('Your key is needed', 'The organiser has tied this invitation to a key of yours.'),
    card('Key file', note('Choose the file that blindmean keygen or the console wrote. It is read here, and is neither sent nor saved.'),
      fileButton('Choose the key file', useKey), errors));
}

addEventListener('hashchange', () => location.reload());
showPage(loading('Checking your invitation…'));
try {
  await showSeat(await openSeat(location.href, { store }));
} catch (error) {
  const code = error instanceof BlindMeanError ? error.code : '';
  const reason = problem('What is wrong', PLAIN_WORDS.get(code) ?? error);
  if (code === 'key-not-pinned') askForKey();
  else showPage(pageHeading('This invitation cannot be used', 'Opening it sent no answer.'), reason);
}
