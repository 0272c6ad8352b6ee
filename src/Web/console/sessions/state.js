/** @import { Session } from '../../protocol/types.js' */
import { ORGANISER } from '../../protocol/forms/helpers/names.js';
import { formOf } from '../../protocol/forms/index.js';
import { badge } from '../../ui/blocks.js';
import { hasOrganiserSeat } from '../helper/keys.js';

/** @param {Session} session */
export function stateBadge(session) {
  const { state, progress } = session;
  if (state === 'completed') return badge('good', 'Completed');
  if (state === 'failed') return badge('bad', 'No result');
  if (hasOrganiserSeat(session) && progress.waitingFor?.includes(ORGANISER)) return badge('warn', 'Needs you');
  return badge('neutral', state === 'collecting' ? 'Collecting' : 'Computing');
}

/** @param {Session} session */
export const trustLabel = session => formOf(session).words.name;

/** @param {Session} session */
export const titleOf = ({ name }) => name || 'Untitled session';
