// The card of one word, in the review or in a dialog.
import { $, $$, alone, change, keyOf, load, on, refresh } from "./page.js";

const editor = $("#editor");

export function edit(address) {
  return alone(async () => {
    const page = await load(address);
    if (!page) return;
    editor.replaceChildren($("#card", page));
    editor.showModal();
    $("#card").focus();
  });
}
editor.onclose = () => editor.open || editor.replaceChildren();
editor.onmousedown = (event) => event.target === editor && editor.close();

/** Saves a correction of the card's word. `fields` are pairs of a name and a value. */
function save(fields) {
  const card = $("#card");
  const sent = new URLSearchParams(JSON.parse(card.dataset.send));
  sent.set("scope", $("[name=everywhere]", card).checked ? "all" : "here");
  for (const [name] of fields) sent.delete(name);
  for (const [name, value] of fields) sent.append(name, value);
  change("POST", "/corrections", sent);
}

on("click", "button[data-send]", (button) => save(Object.entries(JSON.parse(button.dataset.send))));

// What is left as it was follows from what was changed, so it is not sent.
on("submit", ".fields", (form, event) => {
  event.preventDefault();
  const isChanged = (field) =>
    field.options ? !field.selectedOptions[0].defaultSelected : field.value !== field.defaultValue;
  save($$("input, select", form).filter(isChanged).map((field) => [field.name, field.value]));
});
on("click", "[name=type]", () => {
  $(".fields [name=reading]").focus();
  $(".fields [name=reading]").select();
});

on("click", "[name=split]", () => {
  $(".cuts").hidden = false;
  $(".cuts input").focus();
});
on("submit", ".cuts", (form, event) => {
  event.preventDefault();
  const cuts = [...new FormData(form)];
  if (cuts.length) save(cuts);
  else $("input", form).focus();
});
on("keydown", ".cuts input", (gap, event) => {
  const key = keyOf(event);
  if (key === "ArrowLeft") gap.previousElementSibling?.focus();
  else if (key === "ArrowRight") gap.nextElementSibling?.focus();
  else if (key === "Enter") {
    gap.checked ||= !$(":checked", gap.form);
    gap.form.requestSubmit();
  } else return;
  event.preventDefault();
});

// Escape leaves a form as it was, so that Enter cannot accept the word while a change shows.
on("keydown", ".cuts, .fields", (form, event) => {
  if (event.key !== "Escape" || event.isComposing) return;
  event.preventDefault();
  form.reset();
  $(".cuts").hidden = true;
  $("#card").focus();
});
// Enter belongs to a form that has been begun, wherever the focus has gone since.
on("keydown", "#card", (card, event) => {
  const begun = $(".cuts:has(:checked), .fields.begun", card);
  if (event.key !== "Enter" || event.defaultPrevented || !begun) return;
  if (event.isComposing || event.target.matches("a, button, .fields input")) return;
  event.preventDefault();
  begun.requestSubmit();
});
on("input", ".fields", (form) => form.classList.add("begun"));
on("reset", ".fields", (form) => form.classList.remove("begun"));

on("click", "#undo", (button) => {
  if (button.dataset.confirm && !confirm(button.dataset.confirm)) return;
  change("DELETE", "/corrections", { revision: button.value });
});
on("click", ".turn a, .coming a", (link, event) => {
  event.preventDefault();
  alone(() => refresh(link.href));
});

const focusCard = () => $("main #card")?.focus({ preventScroll: true });
document.addEventListener("refreshed", focusCard);
focusCard();
