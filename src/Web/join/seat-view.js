/** @import { Seat } from '../protocol/index.js' */
import { formOfSeat } from '../protocol/forms/index.js';
import { hasEnded } from '../protocol/seat.js';
import { card, row, stack } from '../ui/blocks.js';
import { button } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { riskNotice } from '../ui/risks.js';
import { answerForm } from './form.js';
import { noiseNotice, privacyCard, publishedCard, trustNotice } from './terms.js';
import { follow } from './waiting.js';

/** The seat's part, which it begins to play, and the cards that explain its terms. @param {Seat} seat */
export async function seatView(seat) {
  const trust = trustNotice(seat, await formOfSeat(seat).words.maskHolders?.(seat) ?? []);
  const [stage, cautions] = [stack(), stack(trust, noiseNotice(seat), riskNotice(seat.risks))];
  const part = stack(stage, cautions);
  if (hasEnded(seat.session)) follow(stage, seat);
  else if (seat.role === 'helper') offerToHelp(stage, seat);
  else if (seat.isResuming) follow(stage, seat, joined => seat.submit({}, joined));
  else if (seat.hasSubmitted || seat.session.state !== 'collecting') follow(stage, seat);
  else ask(stage, seat, cautions);
  return { part, terms: [publishedCard(seat), privacyCard(seat)] };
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
