/** @import { Connection } from '../../protocol/connection.js' */
/** @import { Form, SealedForm } from '../../protocol/forms/form.js' */
/** @import { Terms } from '../../protocol/types.js' */
/** @import { Plan } from './fingerprint.js' */
/** @import { Choices } from './thresholds.js' */
import { randomId } from '../../protocol/bytes.js';
import { defaultForm, FORMS } from '../../protocol/forms/index.js';
import { Agreement } from '../../protocol/terms.js';
import { subtle } from '../../protocol/webcrypto.js';
import { card, columns, more, notice, pageHeading, row, stack } from '../../ui/blocks.js';
import { attempt, button, labelled, radios } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { downloadBackup, LOSING_THE_KEY, ownKey } from '../helper/keys.js';
import { lifetimeEditor } from '../sessions/lifetime.js';
import { dropoutsEditor } from './dropouts.js';
import { fingerprints } from './fingerprint.js';
import { noiseEditor } from './noise.js';
import { participantsEditor } from './participants.js';
import { questionsEditor } from './questions.js';
import { thresholdsEditor } from './thresholds.js';

/** @param {Form} form */
const radioValue = form => String(FORMS.indexOf(form));

/**
 * @template T What is entered about time: a deadline or a schedule.
 * @typedef {object} Kind What sets the draft of a session apart from that of a series.
 * @property {string} noun
 * @property {string} path In the API and in the console.
 * @property {string} subtitle
 * @property {HTMLElement} [card] Inputs that get a card of their own.
 * @property {HTMLElement} [deadline] An input that goes beside the thresholds.
 * @property {ReturnType<typeof import('../series/budget.js').budgetEditor>} [budget] Inputs that go below those of the noise.
 * @property {() => T} read
 * @property {(terms: Terms, plan: Plan, timing: T) => Promise<string>} fingerprintOf
 */

/** @param {Connection} api @param {string} graphId A stored graph to start from, or nothing. */
export function newSessionPage(api, graphId) {
  const deadline = h('input', { type: 'datetime-local' });
  return draftPage(api, graphId, {
    noun: 'session',
    path: 'sessions',
    subtitle: 'Only its deadline can be changed once it is created, so that participants know what they agree to.',
    deadline: labelled('Closes on', deadline, 'By default in 7 days.'),
    read: () => ({ deadline: deadline.value ? new Date(deadline.value).toISOString() : undefined }),
    fingerprintOf: async terms => (await Agreement.on(terms)).fingerprint,
  });
}

/** @template {object} T @param {Connection} api @param {string} graphId @param {Kind<T>} kind */
export async function draftPage(api, graphId, kind) {
  const name = h('input', { maxlength: 200, placeholder: 'Pay survey' });
  const tolerate = h('input', { type: 'number', min: 0 });
  const tolerateField = labelled('Colluders to withstand', tolerate, 'By default 1 when sealed, and 0 when hosted.');
  const [formSlot, errors, questions] = [stack(), stack(), questionsEditor()];
  const noise = noiseEditor();
  const thresholds = thresholdsEditor(({ resetsNoise, changes }) => {
    if (resetsNoise) noise.reset();
    questions.change(changes);
  });
  const dropouts = dropoutsEditor();
  const lifetime = lifetimeEditor();
  const keyNotice = notice('neutral', 'You will hold a key', LOSING_THE_KEY,
    row(button('Download key backup', attempt(errors, 'There is no key', async () => downloadBackup(await ownKey())))));

  let choice = radios('', []);
  const chosenForm = () => FORMS[Number(choice.value())];
  function showForm() {
    const { organiserHelps, offersDropouts } = chosenForm().setup;
    dropouts.field.hidden = !offersDropouts;
    keyNotice.hidden = !organiserHelps;
    tolerateField.hidden = organiserHelps;
  }
  formSlot.addEventListener('change', showForm);
  const participants = await participantsEditor(api, graphId, isGraph => {
    const offered = FORMS.filter(form => form.setup.allowsGraph || !isGraph);
    const options = offered.map(form => ({ value: radioValue(form), label: form.setup.label, hint: form.setup.hint }));
    choice = radios('Who masks the answers', options, radioValue(defaultForm(isGraph)));
    fill(formSlot, choice.element);
    showForm();
    formSlot.dispatchEvent(new Event('input', { bubbles: true }));
  });

  /** What decides the risks and the margins. It throws while a question or the noise is incomplete. */
  function readChoices() {
    const form = chosenForm();
    const { organiserHelps, defaultTolerate, offersDropouts } = form.setup;
    const colluders = tolerate.value && !organiserHelps ? tolerate.valueAsNumber : defaultTolerate;
    return {
      fields: questions.read(),
      agentCount: participants.count(),
      tolerate: colluders,
      noise: noise.read(),
      dropouts: offersDropouts ? dropouts.typed() : undefined,
      form,
    };
  }

  /** Dropouts change whom the masks withstand, and how much noise is needed. @param {Choices} choices */
  function withDropouts(choices) {
    if (!choices.form.setup.offersDropouts) return choices;
    return { ...choices, dropouts: dropouts.read({ ...choices, ...participants.read(), ...thresholds.read(choices) }).dropouts };
  }

  function showRisks() {
    let choices;
    try {
      kind.budget?.show(noise.read());
      choices = withDropouts(readChoices());
    } catch {
      // Half-typed text is not yet a mistake. Creating the session says what is missing.
    }
    thresholds.show(choices);
    dropouts.show(choices?.form.setup.offersDropouts ? choices : undefined);
  }

  /** @param {Form} form @returns {Promise<Plan>} */
  async function readPlan({ setup }) {
    const choices = readChoices();
    const plan = {
      name: name.value.trim() || undefined,
      ...participants.read(),
      fields: choices.fields,
      tolerate: choices.tolerate,
      noise: choices.noise,
      budget: kind.budget?.read(choices.noise),
      ...thresholds.read(choices),
      ...await setup.spec(async () => (await ownKey()).publicKey),
    };
    return setup.offersDropouts ? { ...plan, ...dropouts.read(plan) } : plan;
  }

  const create = attempt(errors, `The ${kind.noun} was not created`, async () => {
    const form = chosenForm();
    const sealedForm = form.trust === 'sealed' ? /** @type {SealedForm} */ (form) : undefined;

    // Without WebCrypto there could be no fingerprint, so refuse before a session exists.
    if (sealedForm) subtle();
    const plan = await readPlan(form);
    const { agents, graph, ...shared } = plan;
    const timing = kind.read();
    const body = { ...shared, ...timing, ...lifetime.read(), graph: graph ? { id: graph.id } : { agents }, trust: form.trust };
    const { id } = await api.send('POST', kind.path, { body, idempotencyKey: randomId() });
    if (sealedForm) await fingerprints.save(id, sealedForm, plan, terms => kind.fingerprintOf(terms, plan, timing));
    location.hash = `#/${kind.path}/${id}`;
  });

  showRisks();
  return [
    pageHeading(`New ${kind.noun}`, kind.subtitle),

    // Not a form: a stray Enter should not create what cannot be changed.
    h('div', { class: 'stack', input: showRisks },
      card('Participants',
        labelled(`${kind.noun.replace(/^./, first => first.toUpperCase())} name`, name, 'They see it on their page.'),
        participants.element),
      card('Questions', questions.element),
      kind.card,
      card('Privacy', formSlot, keyNotice, noise.element, kind.budget?.element,
        more(kind.deadline ? 'Deadline and thresholds' : 'Thresholds', columns(
          kind.deadline, ...lifetime.inputs, ...thresholds.inputs, tolerateField, dropouts.field)),
        thresholds.findings, dropouts.finding),
      errors,
      row(button(`Create ${kind.noun}`, create, 'primary'), h('a', { class: 'button', href: `#/${kind.path}` }, 'Cancel'))),
  ];
}
