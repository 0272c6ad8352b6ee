/** @import { Joined } from '../peers/rounds.js' */
/** @import { SealedContext } from '../form.js' */
import { fromBase64 } from '../../bytes.js';
import { BlindMeanError } from '../../errors.js';
import { draw, recoveryExchange } from './exchange.js';
import { checkSurvivors } from './survivors.js';

/** Shares, the masked value, then pieces. @param {SealedContext} context @param {Joined} joined */
export async function maskAndRelease(context, joined) {
  try {
    await play(context, joined);
  } catch (error) {
    // The session may have completed with this peer's masked value and without its pieces. A dropout gets left-out instead.
    const isOver = error instanceof BlindMeanError && error.code === 'wrong-round' && await context.saved.answer();
    if (!isOver) throw error;
  }
}

/**
 * A resumed peer masks again, and must get the saved value. That shows the same neighbours' shares came both times.
 * @param {SealedContext} context @param {Joined} joined
 */
async function play({ api, saved, agreement }, { start, own, roster }) {
  const { keys } = await api.whenReady('keys');
  const drawn = await saved.commitDraw(start, roster.digest, keys, draw(agreement, keys.length));
  const exchange = await recoveryExchange(agreement, own, roster, keys, drawn);
  await api.send('PUT', 'shares', { body: { shares: await exchange.encrypt() } });

  const masked = await exchange.mask(fromBase64(start.payload ?? ''), await api.list('shares', keys.length + 1));
  await saved.commitAnswer(start, roster.digest, masked);
  await api.send('PUT', 'masked', { body: masked });

  const survivors = await checkSurvivors(agreement, roster, await api.whenReady('survivors'));
  const shares = exchange.release(survivors.members);
  await saved.commitSurvivors(start, survivors.digest);
  await api.send('PUT', 'pieces', { body: { shares } });
}
