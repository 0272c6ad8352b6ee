/** @file What the console, Swagger UI and the sign-on page share. It is kept in the tab, and goes when that is closed. */

const ROOT = new URL('..', import.meta.url);

/** @param {string} name */
const kept = name => ({
  read: () => sessionStorage.getItem(name),
  save: (/** @type {string} */ value) => sessionStorage.setItem(name, value),
  forget: () => sessionStorage.removeItem(name),
});

/** A tenant key, or an access token from the identity provider. */
export const credential = kept('tenantKey');

/** The page to come back to. It is never read from a URL, so no link can send a signed-in user elsewhere. */
export const returnTo = kept('signOnReturn');

/** The state and the code verifier of the sign-on that this tab began. */
export const attemptInTab = kept('signOnAttempt');

export const SIGN_ON = 'Sign in with your organisation';

/** @returns {Promise<boolean>} */
export const isSignOnOffered = () =>
  fetch(new URL('sign-on/offered.json', ROOT)).then(async reply => await reply.json() === true).catch(() => false);

export function signOn() {
  returnTo.save(location.href);
  location.assign(new URL('sign-on', ROOT));
}
