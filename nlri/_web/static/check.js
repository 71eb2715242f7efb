// The usage check, with the progress of building its models.
import { $, alone, on, parse, redraw, say } from "./page.js";
import { follow } from "./progress.js";

async function check(form) {
  const building = $(".building", form);
  const step = ({ name, done, total }) => {
    building.hidden = false;
    $("b", building).textContent = name;
    Object.assign($("progress", building), { max: total, value: done });
  };
  const body = new URLSearchParams(new FormData(form));
  const { page, error, notices } = await follow(form.action, { method: "POST", body }, step);
  building.hidden = true;
  if (page) redraw(parse(page));
  const problems = [error ?? [], ...notices].flat();
  if (problems.length) say(problems.join("\n"), true);
}

on("submit", "#check", (form, event) => {
  if (event.submitter?.hasAttribute("formaction")) return; // A download.
  event.preventDefault();
  alone(() => check(form));
});
on("keydown", "#check textarea", (text, event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) text.form.requestSubmit();
});
