// Brings the pages to life. Each module listens for the elements of its own.
import { $, $$, keyOf, on } from "./page.js";
import "./check.js";
import "./context.js";
import "./editing.js";
import "./text.js";
import "./upload.js";

on("change", "select[data-names]", (select) => ($(`#${select.dataset.names}`).name = select.value));
// A new search leaves behind the row that narrowed the old one, and the boxes and the query each other.
on("input", ".search :is(input, select)", () => {
  $(".ask > .chip")?.remove();
  for (const box of $$(".boxes.words :is(input, select)")) box.value = "";
});
on("input", ".boxes.words :is(input, select)", () => {
  $(".ask > .chip")?.remove();
  Object.assign($("#search"), { name: "query", value: "" });
});
// Some browsers keep a page for Back, whatever the server says.
addEventListener("pageshow", (event) => event.persisted && location.reload());

// A choice by mouse shows at once. Arrow keys change a list step by step, so they wait for Enter.
const ASKING = "form[role=search] select:not(.boxes *)";
let byMouse = false;
on("pointerdown", ASKING, () => (byMouse = true));
on("keydown", ASKING, (select, event) => {
  byMouse = false;
  if (event.key === "Enter") setTimeout(() => select.form.requestSubmit());
});
on("change", ASKING, (select) => {
  if (byMouse && select.name && !$(".examples")) select.form.requestSubmit();
});
on("change", "form[role=search] [type=checkbox]", (box) => box.form.requestSubmit());

function closeMenus(but) {
  for (const menu of $$(".menu[open]")) menu.open = menu === but;
}
document.addEventListener("click", (event) => closeMenus(event.target.closest("summary")?.parentNode));

// A key presses the control that names it.
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closeMenus();
  const key = keyOf(event);
  if (!key || event.defaultPrevented) return;
  if (key === "Enter" && event.target.matches("a, button, summary")) return;
  const within = $("dialog[open]") ?? document;
  const control = $$("[aria-keyshortcuts]", within).find((each) => each.getAttribute("aria-keyshortcuts") === key);
  if (!control) return;
  event.preventDefault();
  if (!event.repeat) control.click();
});
