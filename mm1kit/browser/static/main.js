export default { async render({ model, el }) {
  const channel = await model.widget_manager.get_model(model.get("channel_id"));
  el.innerHTML = Object.values(channel.get("view").texts).flat().join("");
} };
