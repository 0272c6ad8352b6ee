/** @import { Field, Fields } from '../../protocol/types.js' */
import { canBeWeightedOnly } from '../../protocol/fields.js';
import { row, stack } from '../../ui/blocks.js';
import { button } from '../../ui/controls.js';
import { questionEditor } from './question.js';

/** The session's fields. What it reads has its defaults filled in, as the terms have. */
export function questionsEditor() {
  /** @type {Set<ReturnType<typeof questionEditor>>} */
  const editors = new Set();
  const list = stack();

  function refresh() {
    const all = [...editors].map(editor => editor.named());
    for (const editor of editors) editor.refresh(all);
    const figures = Object.fromEntries([...editors].map(editor => [editor.named().name, editor.figures()]));
    for (const editor of editors) editor.offerWeightedOnly(canBeWeightedOnly(editor.named().name, figures));
  }

  /** Tells the page too, as typing does. */
  const announce = () => list.dispatchEvent(new Event('input', { bubbles: true }));

  function add() {
    const editor = questionEditor(() => {
      editors.delete(editor);
      editor.element.remove();
      announce();
    });
    editors.add(editor);
    list.append(editor.element);
    announce();
    editor.element.querySelector('input')?.focus();
  }

  list.addEventListener('input', refresh);
  add();
  return {
    element: stack(list, row(button('Add a question', add))),

    /** @param {[string, Partial<Field>][]} changes For each question by its wording, the members to set or clear. */
    change(changes) {
      for (const [name, change] of changes) [...editors].find(editor => editor.named().name === name)?.change(change);
      announce();
    },

    /** @returns {Fields} */
    read() {
      const names = [...editors].map(editor => editor.named().name);
      if (names.includes('') || new Set(names).size < names.length) throw new Error('Give each question a wording of its own.');
      return Object.fromEntries([...editors].map((editor, at) => [names[at], editor.read()]));
    },
  };
}
