// The notebooks that are open in JupyterLab. Elsewhere there is no `context`, and so none.

import { element } from "./dom.js";

const FOLLOW = "rendermime:handle-local-link";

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

/** These change whenever a cell is run. */
export function runCounts(/** @type {Foreign} */ context) {
  return context.model.sharedModel.cells.map((/** @type {Foreign} */ it) => it.execution_count);
}

/**
 * The course's open notebooks in a folder, by name.
 * @param {string} folder
 * @param {Foreign[]} known Those with cards. The rest are seen only if the app is exposed.
 * @param {boolean} all Also those that make no mention of mm1kit.
 * @returns {Map<string, Foreign>}
 */
export function openNotebooks(folder, known, all) {
  const tabs = labApp()?.shell.widgets("main") ?? [];
  const contexts = [...known, ...[...tabs].map((tab) => tab.context)].filter(
    (it) => it?.isReady && !it.isDisposed && it.model.cells && folderOf(it) === folder,
  );
  const ours = contexts.filter(
    (it) => all || cellsOf(it).some(({ source }) => source.includes("mm1kit")),
  );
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
  const link = element("a", { href: notebook ?? id }, label);
  const app = labApp();
  if (!app) {
    // This way, JupyterLab asks before it follows the link.
    link.dataset.commandlinkerCommand = FOLLOW;
    link.dataset.commandlinkerArgs = JSON.stringify({ path, id });
    return link;
  }
  link.addEventListener("click", async (event) => {
    event.preventDefault();
    await app.commands.execute(FOLLOW, { path, id });
    if (cell) await focusCard(app.shell.currentWidget.content, cell.id);
  });
  return link;
}

/** Put the keyboard in a cell's card, or in the cell if it has none. */
async function focusCard(/** @type {Foreign} */ notebook, /** @type {string} */ id) {
  const index = notebook.widgets.findIndex((/** @type {Foreign} */ it) => it.model.id === id);
  notebook.activeCellIndex = index;
  await notebook.scrollToItem(index, "start");
  await new Promise(requestAnimationFrame); // JupyterLab moves the focus first
  const { node } = notebook.widgets[index];
  (node.querySelector(".mm1-body :is(input, textarea, button)") ?? node).focus();
}

/** JupyterLab itself, if the server exposes it, as `mm1kit lab` and our Binder do. */
function labApp() {
  return /** @type {Foreign} */ (globalThis).jupyterapp;
}
