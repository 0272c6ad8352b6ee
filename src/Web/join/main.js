/** @file The page behind an invitation. Its token stays in the fragment, which browsers never send. */

/** @import { Seat } from '../protocol/index.js' */
import { AgentKeyPair, BlindMeanError, browserStore, openMember, openSeat } from '../protocol/index.js';
import { card, loading, note, pageHeading, problem, stack } from '../ui/blocks.js';
import { attempt, fileButton } from '../ui/controls.js';
import { showPage } from '../ui/dom.js';
import { showMember } from './member.js';
import { seatView } from './seat-view.js';

const store = browserStore();

const BROKEN_LINK = 'This link is incomplete or no longer valid. Copy all of it from your invitation, or ask the organiser again.';
const PLAIN_WORDS = new Map([
  ['invalid-invitation', BROKEN_LINK],
  ['unauthenticated', BROKEN_LINK],
  ['not-found', 'Its session has been deleted, or the link was changed. Ask the organiser.'],
]);

/** @param {AgentKeyPair} [key] */
async function open(key) {
  if (new URLSearchParams(location.hash.slice(1)).has('series')) showMember(await openMember(location.href, { store, key }));
  else await showSeat(await openSeat(location.href, { store, key }));
}

/** @param {Seat} seat */
async function showSeat(seat) {
  const { part, terms } = await seatView(seat);
  const name = (seat.terms ?? seat.session).name || 'A private survey';
  showPage(
    pageHeading(name, seat.role === 'helper' ? `You are invited as the helper ${seat.agent}.` : `This link is for ${seat.agent} alone.`),
    part,
    ...terms);
}

function askForKey() {
  const errors = stack();
  const useKey = (/** @type {File} */ file) => attempt(errors, 'That key does not open this invitation', async () =>
    open(await AgentKeyPair.fromPem(await file.text())))();
  showPage(
    pageHeading('Your key is needed', 'The organiser has tied this invitation to a key of yours.'),
    card('Key file', note('Choose the file that blindmean keygen or the console wrote. It is read here, and is neither sent nor saved.'),
      fileButton('Choose the key file', useKey), errors));
}

addEventListener('hashchange', () => location.reload());
showPage(loading('Checking your invitation…'));
try {
  await open();
} catch (error) {
  const code = error instanceof BlindMeanError ? error.code : '';
  const reason = problem('What is wrong', PLAIN_WORDS.get(code) ?? error);
  if (code === 'key-not-pinned') askForKey();
  else showPage(pageHeading('This invitation cannot be used', 'Opening it sent no answer.'), reason);
}
