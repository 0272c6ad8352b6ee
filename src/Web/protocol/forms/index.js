/** @file The one place that decides which form a session has. A new form is added to a list here. */

/** @import { Terms } from '../types.js' */
/** @import { Form, SealedForm, Shape } from './form.js' */
import { helpersForm } from './helpers/form.js';
import { hostedForm } from './hosted.js';
import { peersForm } from './peers/form.js';
import { recoveryForm } from './recovery/form.js';

/** Those that the console offers, in its order. @type {Form[]} */
export const FORMS = [helpersForm, peersForm, hostedForm];

/** The first that matches is the session's form. */
const EVERY_FORM = [recoveryForm, ...FORMS];

/** The form on the service's word. @param {Shape} shape */
export const formOf = shape => /** @type {Form} */ (EVERY_FORM.find(form => form.matches(shape)));

/** Terms belong to a sealed session, whatever else they claim. @param {Terms} terms */
export const formOfTerms = terms => /** @type {SealedForm} */ (formOf({ ...terms, trust: 'sealed' }));

/** A seat's form follows from the terms that it has checked. @param {{ terms?: Terms }} seat @returns {Form} */
export const formOfSeat = ({ terms }) => terms ? formOfTerms(terms) : hostedForm;

/** What the console proposes for a graph, or for a list of names. @param {boolean} isGraph @returns {Form} */
export const defaultForm = isGraph => isGraph ? hostedForm : helpersForm;
