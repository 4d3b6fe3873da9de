// JupyterLab drops the alt text that a figure is sent with. This puts it on the page.

/**
 * @param {Foreign} context A notebook, in JupyterLab.
 * @param {WeakSet<Element>} examined Images that need not be looked up again in this notebook.
 */
export function nameFigures(context, examined) {
  const images = [...document.querySelectorAll(".jp-RenderedImage > img:not([alt])")];
  const unnamed = images.filter((image) => !examined.has(image));
  if (!unnamed.length || !context?.model?.cells) return;
  const outputs = [...context.model.cells].flatMap((cell) => cell.outputs?.toJSON() ?? []);
  for (const image of unnamed) {
    const source = image.getAttribute("src")?.split(",")[1];
    const output = outputs.find(({ data }) => data?.["image/png"] === source);
    const alt = output?.metadata?.["image/png"]?.alt;
    if (alt) image.setAttribute("alt", alt);
    examined.add(image);
  }
}
