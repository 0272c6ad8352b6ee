/** @import { SecretStore } from '../types.js' */
import { BlindMeanError } from '../errors.js';
import { spend } from '../release/noise/budget.js';
import { requireMatch } from './terms.js';

/** A sealed member's lasting notes of the sessions that it has begun and finished, so that it answers each number once. */
export class AnsweredNumbers {
  #store;
  #member;
  #seat;

  /** @param {SecretStore} store @param {string} member A name that the service cannot change. @param {string} seat Stands for the token. */
  constructor(store, member, seat) {
    this.#store = store;
    this.#member = member;
    this.#seat = seat;
  }

  /** That of the terms under which this member has answered, if it has. */
  fingerprint() {
    return /** @type {Promise<string | undefined>} */ (this.#store.read(`${this.#member}.terms`));
  }

  /** @param {number} number */
  async isUnderWay(number) {
    return await this.#store.read(`${this.#member}.${number}.begun`) === this.#seat
      && !await this.#store.read(`${this.#member}.${number}.finished`);
  }

  /**
   * The store for one session's seat. In every form, a device saves its start before it sends anything, and erases its records
   * when its part is over. So those two moments let each number be answered once, whatever the form.
   * @param {number} number @param {string} fingerprint @param {number} [most] The sessions that the series' budget allows.
   * @returns {SecretStore}
   */
  storeFor(number, fingerprint, most) {
    return {
      read: name => this.#store.read(name),
      getOrAdd: async (name, record) => {
        if (!name.endsWith('.start')) return this.#store.getOrAdd(name, record);
        await this.#agree(number, fingerprint, most);
        const first = await this.#store.getOrAdd(name, record);

        // Another tab may have finished in between, and erased the start that this one has now replaced.
        await this.#agree(number, fingerprint, most);
        return first;
      },
      erase: async name => {
        if (await this.isUnderWay(number)) await this.#store.getOrAdd(`${this.#member}.${number}.finished`, true);
        await this.#store.erase(name);
      },
    };
  }

  /**
   * The one place where a sealed member agrees to answer a session. It runs before any secret is saved or sent, and again for a
   * number that is under way.
   * @param {number} number @param {string} fingerprint @param {number} [most]
   */
  async #agree(number, fingerprint, most) {
    requireMatch(await this.#store.getOrAdd(`${this.#member}.terms`, fingerprint) === fingerprint, "The series' terms have changed.");
    const begun = `${this.#member}.${number}.begun`;
    if (most !== undefined && !await this.#store.read(begun)) await spend(this.#store, this.#member, most, number);
    await this.#store.getOrAdd(begun, this.#seat);
    if (!await this.isUnderWay(number)) {
      throw new BlindMeanError('already-submitted', `This device has begun session ${number} before, and answers each only once.`);
    }
  }
}
