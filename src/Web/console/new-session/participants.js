/** @import { Connection } from '../../protocol/connection.js' */
/** @import { Graph } from '../api.js' */
import { counted } from '../../protocol/words.js';
import { note, row, stack } from '../../ui/blocks.js';
import { button, labelled } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { explorer } from '../graphs/explorer.js';
import { graphDrop } from '../graphs/upload.js';

/** The service's note on a file that held names and no links. */
const NAMES_ONLY = 'Only agents were given';

/**
 * A pasted list of names, or a graph.
 * @param {Connection} api
 * @param {string} graphId
 * @param {(isGraph: boolean) => void} onKind
 */
export async function participantsEditor(api, graphId, onKind) {
  const [element, count] = [stack(), note()];
  const names = h('textarea', { rows: 6, spellcheck: 'false', input: recount });
  /** @type {Graph | undefined} */
  let graph;
  let isPreviewing = () => false;

  const listed = () => names.value.split(names.value.trim().includes('\n') ? '\n' : /[,;\t]/).map(name => name.trim()).filter(Boolean);

  function recount() {
    count.textContent = listed().length > 0 ? `${counted(listed().length, 'name')} so far.` : 'Three or more, one on each line.';
  }

  function showList() {
    graph = undefined;
    fill(element, h('div', { class: 'split' }, labelled('Names', names, count), graphDrop(api, showUpload)));
    recount();
    onKind(false);
  }

  /** @param {Graph} stored */
  async function showUpload(stored) {
    if (!stored.notes.some(text => text.startsWith(NAMES_ONLY))) return showGraph(stored);
    await api.send('DELETE', `graphs/${stored.id}`);
    names.value = stored.agents.join('\n');
    names.dispatchEvent(new Event('input', { bubbles: true }));
  }

  /** @param {Graph} stored */
  async function showGraph(stored) {
    const view = await explorer(api, stored, repaired => graph = repaired);
    graph = stored;
    fill(element, view.element, row(button('Use a list of names instead', () => {
      view.discardPreview();
      showList();
    }, 'quiet')));
    isPreviewing = view.isPreviewing;
    onKind(true);
  }

  if (graphId) await showGraph(await api.send('GET', `graphs/${graphId}`));
  else showList();

  return {
    element,
    count: () => (graph?.agents ?? listed()).length,
    read() {
      if (isPreviewing()) throw new Error('Accept or discard the repair first.');
      return { agents: graph?.agents ?? listed(), graph };
    },
  };
}
