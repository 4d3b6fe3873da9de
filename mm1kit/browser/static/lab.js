// The notebooks that are open in JupyterLab. Elsewhere there is no `context`, and so none.

import { element } from "./dom.js";

/** The folder of a notebook, as "" or "course/". */
export function folderOf(/** @type {Foreign} */ context) {
  return /** @type {string} */ (context?.path ?? "").replace(/[^/]*$/, "");
}

/** @returns {Cell[]} */
export function cellsOf(/** @type {Foreign} */ context) {
  return (context?.model.sharedModel.cells ?? []).map((/** @type {Foreign} */ cell) => ({
    id: cell.getId(),
    cell_type: cell.cell_type,
    source: cell.getSource(),
  }));
}

/**
 * The course's open notebooks in a folder, by name.
 * @param {string} folder
 * @param {Foreign[]} known Those with cards. The rest are seen only if the app is exposed.
 * @returns {Map<string, Foreign>}
 */
export function openNotebooks(folder, known) {
  const tabs = /** @type {Foreign} */ (globalThis).jupyterapp?.shell.widgets("main") ?? [];
  const contexts = [...known, ...[...tabs].map((tab) => tab.context)].filter(
    (it) => it?.isReady && !it.isDisposed && it.model.cells && folderOf(it) === folder,
  );
  const ours = contexts.filter((it) => cellsOf(it).some(({ source }) => source.includes("mm1kit")));
  return new Map(ours.map((it) => [it.path.slice(folder.length), it]));
}

/**
 * Give an open notebook its restored cells, and save it.
 * @param {Foreign} context
 * @param {Cell[]} before The cells that the kernel was shown. One edited since is left alone.
 * @param {Cell[]} after
 */
export async function restoreOnScreen(context, before, after) {
  const notebook = context.model.sharedModel;
  let place = 0;
  for (const cell of after) {
    const old = before.find(({ id }) => id === cell.id);
    const index = cellsOf(context).findIndex(({ id }) => id === cell.id);
    if (!old) notebook.insertCell(place++, cell);
    if (index < 0) continue;
    place = index + 1;
    if (old?.source !== cell.source && old?.source === notebook.cells[index].getSource()) {
      notebook.cells[index].setSource(cell.source);
    }
  }
  await context.save();
}

/**
 * A link to a notebook, or to the cell of this one that calls `exercise` or `predict` on `name`.
 * @param {Foreign} context
 * @param {string} label
 * @param {{name?: string, notebook?: string}} target
 */
export function linkTo(context, label, { name, notebook }) {
  const calls = [`exercise("${name}")`, `predict("${name}")`];
  const cell = cellsOf(context).find(({ source }) => calls.some((call) => source.includes(call)));
  if (!context || !(cell || notebook)) return label;
  const id = cell ? `#cell-id=${cell.id}` : "";
  const path = notebook ? folderOf(context) + notebook : context.path;
  const link = element(
    "a",
    {
      href: notebook ?? id,
      "data-commandlinker-command": "rendermime:handle-local-link",
      "data-commandlinker-args": JSON.stringify({ path, id }),
    },
    label,
  );
  if (cell) link.addEventListener("click", () => setTimeout(() => focusCard(name), 500));
  return link;
}

/** Put the keyboard in a card, once JupyterLab has scrolled to it. */
function focusCard(name = "") {
  const card = `.jp-mod-current .jp-mod-active .mm1-card[data-name="${CSS.escape(name)}"]`;
  const control = document.querySelector(`${card} .mm1-body :is(input, textarea, button)`);
  if (control instanceof HTMLElement) control.focus();
}
