import { ask } from "./page.js";

/** Sends a request for long work, tells `step` how far it is, and gives its last event. */
export async function follow(address, options, step) {
  const response = await ask(address, options);
  if (!response.ok) return { error: [await response.text()], notices: [] };
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const read = () => reader.read().then(({ value }) => value, () => undefined);
  let rest = "";
  for (let chunk; (chunk = await read()) !== undefined; ) {
    const lines = (rest + chunk).split("\n");
    rest = lines.pop();
    for (const event of lines.map((line) => JSON.parse(line))) {
      if (event.notices) return event;
      step(event);
    }
  }
  return { error: [document.getElementById("toast").dataset.offline], notices: [] };
}
