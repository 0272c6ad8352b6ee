/** @import { AgentKeyPair } from '../keys.js' */
/** @import { SecretStore, Session } from '../types.js' */
/** @import { Series, SeriesRow } from './types.js' */
import { Connection } from '../connection.js';
import { BlindMeanError } from '../errors.js';
import { keyAdvice } from '../forms/sealed/seat-checks.js';
import { parseInvitation } from '../invitation.js';
import { seatName } from '../saved-work.js';
import { openSeat } from '../seat.js';
import { Agreement } from '../terms.js';
import { AnsweredNumbers } from './answered.js';
import { requireMatch, SeriesAgreement, sessionIdOf } from './terms.js';

/** @typedef {{ store: SecretStore, key?: AgentKeyPair, signal?: AbortSignal }} Options As for `openSeat`. */

/**
 * Reads and checks a series' terms, for all of a member's sessions. It sends nothing but the token.
 * @param {string} invitation The member's link, with its fragment.
 * @param {Options} options
 */
export async function openMember(invitation, options) {
  const link = parseInvitation(invitation, 'series');
  const [id, publicKey] = [link.session, options.key?.publicKey];
  const api = new Connection(new URL(`v1/series/${id}/`, link.service), link.token, options.signal);
  /** @type {Series} */
  const series = await api.send('GET', '');
  if (!series.member) throw new BlindMeanError('invalid-invitation', "The link's token is not a member's.");

  // A pinned key outlives a token that is replaced.
  const answered = new AnsweredNumbers(options.store, await seatName(id, publicKey ?? link.token), await seatName(id, link.token));
  const agreement = series.trust === 'sealed' ? await SeriesAgreement.on(await api.send('GET', 'terms')) : undefined;
  const expected = link.fingerprint ?? await answered.fingerprint();
  requireMatch(agreement || !(expected ?? publicKey), 'The link is for a sealed series, and the service asks for the values in the clear.');
  if (agreement) {
    requireMatch(
      agreement.id === id && (expected ?? agreement.fingerprint) === agreement.fingerprint,
      "The series' terms or pinned keys are not those of the link.");
    const pinned = agreement.pinnedKeyOf(series.member.agent);
    if (pinned !== publicKey) throw new BlindMeanError('key-not-pinned', keyAdvice(pinned, publicKey));
  }
  return new Member({ link, api, options, answered, agreement }, series, series.member);
}

/** A participant's or a helper's lasting place in a series. Get it from `openMember`. */
export class Member {
  #context;

  /**
   * @param {{ link: ReturnType<typeof parseInvitation>, api: Connection, options: Options, answered: AnsweredNumbers,
   *   agreement?: SeriesAgreement }} context
   * @param {Series} series
   * @param {NonNullable<Series['member']>} self
   */
  constructor(context, series, { agent, role }) {
    this.#context = context;
    this.agent = agent;
    this.role = role;
    /** The series when the link was opened, on the service's word. */
    this.series = series;
    /** What the member agrees to in a sealed series. A hosted one has none, and its operator can see the values. */
    this.terms = context.agreement?.terms;
    this.fields = this.terms?.common.fields ?? series.fields;
    this.schedule = (this.terms ?? series).schedule;
    this.noise = (this.terms?.common ?? series.privacy).noise;
    this.budget = (this.terms ?? series).budget;
    this.isFingerprinted = context.link.fingerprint !== undefined;
  }

  /** Whether this device has begun that session, and has more to do in it. @param {number} number */
  isUnderWay(number) {
    return this.#context.answered.isUnderWay(number);
  }

  /** The rows of this member's sessions, oldest first. @returns {Promise<SeriesRow[]>} */
  results() {
    return this.#context.api.list('results');
  }

  /**
   * Waits until a session has opened, and checks its terms against those of the series.
   * @param {number} number
   * @param {AbortSignal} [signal] Stops this call and all of the seat's, in place of the member's signal.
   */
  async openSeat(number, signal = this.#context.options.signal) {
    const { link, options, answered, agreement } = this.#context;
    const api = new Connection(new URL(`v1/series/${link.session}/`, link.service), link.token, signal);
    /** @type {Session} */
    const session = await api.whenReady(`sessions/${number}`);

    // A hosted series may be served without WebCrypto, and has no terms that bind the id.
    const id = agreement ? await sessionIdOf(agreement.id, number) : session.id;
    const store = agreement ? answered.storeFor(number, agreement.fingerprint, agreement.mostSessions) : options.store;
    const url = new URL(`join#${new URLSearchParams({ session: id, token: link.token })}`, link.service);
    const seat = await openSeat(url.href, { store, key: options.key, signal });
    if (agreement) {
      requireMatch(seat.terms, 'The series is sealed, and the service asks for the values in the clear.');
      await agreement.check(await Agreement.on(seat.terms), number);
    }
    return Object.assign(seat, { isFingerprinted: this.isFingerprinted });
  }
}
