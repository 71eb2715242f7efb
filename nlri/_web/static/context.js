// The pane that shows a concordance line in its text.
import { $, $$, keyOf, load, on } from "./page.js";
import { enter } from "./text.js";

const LINE = "main .kwic tbody tr";
const pane = $("#context");
let shown; // The address of the line in the pane.

async function show(address, place) {
  shown = address;
  markLine();
  const page = await load(`${address}&around=1`);
  if (!page || shown !== address) return;
  if (place) $("b", pane).textContent = place;
  $("header a", pane).href = address;
  const focused = document.activeElement;
  $("div", pane).replaceChildren($(".passage", page));
  pane.hidden = false;
  const word = enter($(".passage", pane), focused);
  $("div", pane).scrollTop = word.offsetTop - $("div", pane).clientHeight / 2;
  $(`${LINE}.target`)?.scrollIntoView({ block: "nearest" });
}

function markLine() {
  for (const row of $$(LINE)) row.classList.toggle("target", $("a", row).href === shown);
}

function choose(row) {
  $("a", row).focus({ preventScroll: true });
  show($("a", row).href, $(".place", row).textContent);
}

function close() {
  $(`${LINE}.target a`)?.focus();
  pane.hidden = true;
  shown = undefined;
  markLine();
}

if (pane) {
  on("click", LINE, (row, event) => {
    if (event.ctrlKey || event.metaKey || !getSelection().isCollapsed) return;
    event.preventDefault();
    choose(row);
  });
  on("keydown", LINE, (row, event) => {
    const key = keyOf(event);
    const next = { ArrowUp: row.previousElementSibling, ArrowDown: row.nextElementSibling }[key];
    if (next && shown) choose(next);
    else if (next) $("a", next).focus();
    else if (key === "ArrowRight" && shown) $("[tabindex='0']", pane)?.focus();
    else return;
    event.preventDefault();
  });
  on("click", "#context .close", close);
  on("keydown", "body", (_, event) => event.key === "Escape" && shown && !$("dialog[open]") && close());
  document.addEventListener("refreshed", () => shown && show(shown));
}
