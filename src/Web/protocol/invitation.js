import { BlindMeanError } from './errors.js';

/**
 * Reads `{service}/join#session=…&token=…&terms=…`, where the fingerprint of the terms is optional.
 * @param {string} text
 * @param {'session' | 'series'} kind A member's link names its series in place of a session.
 */
export function parseInvitation(text, kind = 'session') {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const fragment = new URLSearchParams(url?.hash.slice(1));
  const [session, token] = [kind, 'token'].map(name => fragment.getAll(name).join(' '));
  const fingerprint = fragment.get('terms') ?? undefined;
  const isWhole = /^[\w-]+$/.test(session) && /^[!-~]+$/.test(token) && (fingerprint === undefined || /^[\w-]{43}$/.test(fingerprint));
  if (!url || !/^https?:$/.test(url.protocol) || !url.pathname.endsWith('/join') || !isWhole) {
    throw new BlindMeanError('invalid-invitation', `An invitation looks like https://host/join#${kind}=…&token=…. Copy all of it.`);
  }
  return { service: new URL('.', url), session, token, fingerprint };
}
