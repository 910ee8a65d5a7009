/** An element. Children that are strings stay text, whatever they hold. */
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** A button that saves the blob that `make` gives. */
export function downloadButton(text, name, make, onError) {
  const button = element("button", { type: "button" }, text);
  button.onclick = async () => {
    if (button.ariaBusy) return;
    button.ariaBusy = "true";
    button.textContent = "Preparing…";
    try {
      const href = URL.createObjectURL(await make());
      element("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      onError(error);
    }
    button.ariaBusy = null;
    button.textContent = text;
  };
  return button;
}
