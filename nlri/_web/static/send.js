// A form with data-send="METHOD" is sent in the background, and the page then shows the outcome.
import { $, alone, on, refresh, say } from "./page.js";
import { follow } from "./progress.js";

function send(form, submitter) {
  const body = new FormData(form, submitter);
  const { working } = $("#toast").dataset;
  return alone(async () => {
    const slow = setTimeout(say, 400, working);
    const step = ({ name, done, total }) => say(`${working} ${name} ${Math.round((100 * done) / total)}%`);
    const { error, go, said, notices } = await follow(form.action, { method: form.dataset.send, body }, step);
    clearTimeout(slow);
    for (const input of form.querySelectorAll(".file input")) input.value = "";
    if (go) return location.assign(go);
    if (!error) await refresh();
    const lines = [error ?? said ?? [], ...notices].flat();
    if (lines.length) say(lines.join("\n"), Boolean(error || notices.length));
    else $("#toast").hidePopover();
  });
}

on("submit", "form[data-send]", (form, event) => {
  event.preventDefault();
  send(form, event.submitter);
});
on("change", "form[data-send] .file input, form[data-at-once] input", (input) => input.form.requestSubmit());
on("change", ".picked input", (input) => ($("output", input.closest(".picked")).value = input.files[0]?.name ?? ""));

/** Gives dropped files to the page's form for them, if it has one. */
export function takeDrop(files) {
  const input = $("form[data-takes-drop] [type=file]");
  if (!input) return say($("#toast").dataset.noDrop, true);
  input.files = files;
  input.form.requestSubmit();
}
