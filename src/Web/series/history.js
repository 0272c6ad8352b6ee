/** @import { Connection } from '../protocol/connection.js' */
/** @import { Series, SeriesRow } from '../protocol/series/types.js' */
/** @import { Child } from '../ui/dom.js' */
/** @import { Track } from './figures.js' */
import { counted, exactly, roughly } from '../protocol/words.js';
import { badge, card, columns, note, row, stack, table } from '../ui/blocks.js';
import { attempt, button, labelled } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { download } from '../ui/download.js';
import { riskNotice } from '../ui/risks.js';
import { tracksOf } from './figures.js';
import { plot } from './plot.js';
import { sessionLabel } from './words.js';

const SPANS = [30, 300, 3000, Infinity];
const SPAN_AT_FIRST = 300;
const ROWS_AT_FIRST = 5;

/**
 * A series' results: a plot of one figure, the newest rows, and a download of everything.
 * @param {Connection} api
 * @param {Pick<Series, 'id' | 'fields' | 'schedule'>} series
 * @param {(label: string, row: SeriesRow) => Child} [heading] A row's first cell.
 */
export function historyCard(api, { id, fields, schedule }, heading = label => label) {
  const path = `series/${id}/results`;
  const tracks = tracksOf(fields);
  const [errors, details, drawing] = [stack(), stack(), plot(schedule)];
  const figure = h('select', { change: draw }, ...tracks.map(({ label }) => h('option', {}, label)));
  const span = h('select', { change: attempt(errors, 'The results could not be loaded', load) },
    ...SPANS.map(count => h('option', { value: count, selected: count === SPAN_AT_FIRST },
      count === Infinity ? 'All' : `The latest ${counted(count, schedule ? 'period' : 'session')}`)));
  const save = attempt(errors, 'The results were not downloaded', async () =>
    download(`${id}.csv`, 'text/csv', `\ufeff${await api.text('GET', path, { accept: 'text/csv' })}`));
  const empty = note('No session has opened yet. Each one’s result will appear here.');
  const content = stack(
    columns(labelled('Figure', figure), labelled('Span', span)), drawing.element, details, row(button('Download CSV', save)));
  /** @type {SeriesRow[]} */
  let rows = [];
  let [newest, listed] = [0, ROWS_AT_FIRST];

  async function load() {
    const after = Math.max(0, newest - Number(span.value));
    const loaded = await api.list(path, Infinity, after > 0 ? String(after) : undefined);

    // A slower call for another span may answer last.
    if (after !== Math.max(0, newest - Number(span.value))) return;
    rows = loaded;
    draw();
  }

  function draw() {
    [content.hidden, empty.hidden] = [newest === 0, newest > 0];

    // A session that is still open after a long pause would squeeze the others to one side.
    const plotted = rows.slice(0, rows.findLastIndex(one => one.result || one.failure) + 1);
    drawing.element.hidden = plotted.length === 0;
    if (rows.length === 0) return fill(details);
    const track = tracks[figure.selectedIndex];
    drawing.show(plotted.map(one => pointOf(one, track, sessionLabel(schedule, one.number))));
    fill(details,
      note(summaryOf(rows, schedule ? 'period' : 'session')),
      riskNotice(rows.findLast(one => one.risks?.length)?.risks),
      table([schedule ? 'Period' : 'Session', 'Answers', 'Figure'], rows.slice(-listed).reverse().map(one => [
        heading(sessionLabel(schedule, one.number), one),
        h('span', { class: 'row' }, one.result && exactly(one.result.count), Boolean(one.risks?.length) && badge('warn', 'Risk')),
        one.result ? textOf(one, track) : badge(one.failure ? 'bad' : 'neutral', one.failure ? 'No result' : 'Open'),
      ])),
      rows.length > listed && row(button('Show earlier ones', listMore, 'quiet')));
  }

  function listMore() {
    listed *= 4;
    draw();
  }

  draw();
  return {
    element: card('Results over time', empty, content, errors),

    /** @param {Series} series */
    refresh({ current }) {
      newest = current ?? 0;
      return load();
    },
  };
}

/** @param {SeriesRow} row @param {Track} track */
function textOf({ result }, { read, decimals }) {
  const { value, margin } = result ? read(result) : {};
  if (value === undefined) return 'Not published';
  return roughly(value, decimals + 2) + (margin === undefined ? '' : ` ± ${exactly(margin)}`);
}

/** @param {SeriesRow} row @param {Track} track @param {string} label */
function pointOf(row, track, label) {
  const { number, result, failure } = row;
  const { value, margin } = result ? track.read(result) : {};
  const outcome = result ? `${textOf(row, track)}, from ${counted(result.count, 'answer')}` : failure?.detail ?? 'still open';
  const sizeOf = (/** @type {typeof value} */ exact) => exact === undefined ? undefined : Number(exact);
  return {
    number,
    value: sizeOf(value),
    margin: sizeOf(margin),
    count: result?.count ?? 0,
    hasFailed: Boolean(failure),
    text: `${label}: ${outcome}`,
  };
}

/** What the gaps in the line are. @param {SeriesRow[]} rows @param {string} noun */
function summaryOf(rows, noun) {
  const failed = rows.filter(one => one.failure).length;
  const missing = rows[rows.length - 1].number - rows[0].number + 1 - rows.length;
  return [
    `${counted(rows.filter(one => one.result).length, noun)} with a result.`,
    failed > 0 && `${exactly(failed)} without one, in red.`,
    missing > 0 && `${exactly(missing)} with no session, left blank.`,
    rows.some(one => Object.values(one.result?.fields ?? {})[0]?.margins) && 'The band and each ± show the 95% margin of the noise.',
  ].filter(Boolean).join(' ');
}
