// Adding files and folders, one file after another, and removing documents.
import { $, $$, ask, change, on, refresh, say } from "./page.js";
import { follow } from "./progress.js";
import { takeDrop } from "./send.js";

const form = $("#upload");
const says = form && JSON.parse(form.dataset.says);
const isHidden = (name) => /^(\.|~\$|__MACOSX|thumbs\.db$|desktop\.ini$)/i.test(name);
const FOR_TABLES = ["column", "sheet"];
const LISTED = 3;
let queue = Promise.resolve();
let waiting = 0;

/** The files of a dropped file or folder, each as its name and itself. */
async function filesOf(entry) {
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((...ends) => entry.file(...ends))]];
  const reader = entry.createReader();
  const found = [];
  for (let some; (some = await new Promise((...ends) => reader.readEntries(...ends))).length; ) {
    for (const each of some) if (!isHidden(each.name)) found.push(...(await filesOf(each)));
  }
  return found;
}

const named = (names) => new URLSearchParams(names.map((name) => ["name", name]));
const agrees = (question, names) => confirm([question, "", ...names.slice(0, 10)].join("\n"));

/** The files to send, in their order, once the user has said what they are to replace. */
async function planned(dropped) {
  const files = new Map(dropped.map(([name, file]) => [name.normalize(), file]));
  const response = await ask("/documents/plan", { method: "POST", body: named([...files.keys()]) });
  if (!response.ok) return say(await response.text(), true);
  const { files: plans, gone, notices } = await response.json();
  const again = plans.filter((plan) => plan.replaces.length);
  const replaces = !again.length || agrees(says.again, again.map((plan) => plan.name));
  const namesakes = plans.filter((plan) => plan.namesake);
  const renames = namesakes.length && agrees(says.namesake, namesakes.map((plan) => plan.namesake));
  return {
    gone: gone.length && replaces && agrees(says.gone, gone) ? gone : [],
    kept: gone,
    notices,
    plans: plans
      .filter((plan) => replaces || !plan.replaces.length)
      .map((plan) => ({ ...plan, file: files.get(plan.name), name: (renames && plan.namesake) || plan.name })),
  };
}

async function add(dropped) {
  if (!dropped.length) return say(says.empty, true);
  const { plans = [], gone = [], kept = [], notices = [] } = (await planned(dropped)) ?? {};
  // The options hold for this drop alone, and those of a table only for its tables.
  const options = [...new FormData(form)];
  form.reset();
  if (!waiting) $(".uploads").replaceChildren();
  if (gone.length) await ask("/documents/gone", { method: "DELETE", body: named(gone) });
  else if (kept.length) say([says.kept, ...kept.slice(0, 10)].join("\n"), true);
  if (notices.length) $("p", addRow("", "", "noted")).textContent = notices.join("\n");
  for (const { name, file, is_table } of plans) {
    const own = options.filter(([key]) => is_table || plans.length === 1 || !FOR_TABLES.includes(key));
    const row = addRow(name, says.waiting);
    waiting++;
    queue = queue.then(async () => {
      await send(file, new URLSearchParams([["name", name], ["replace", "1"], ...own]), row);
      if (--waiting) return;
      sumUp();
      await refresh();
    });
  }
}

function addRow(name, status, className = "") {
  const row = Object.assign($("template", form).content.firstElementChild.cloneNode(true), { className });
  $("b", row).textContent = name;
  $("span", row).textContent = status;
  $("progress", row).value = 0;
  $(".uploads").append(row);
  return row;
}

/** Many files that went alike get one row, so that those with something to say stand out. */
function sumUp() {
  for (const status of [says.added, says.replaced, says.unchanged]) {
    const alike = $$(".uploads .done:has(p:empty)").filter((row) => $("span", row).textContent === status);
    if (alike.length <= LISTED) continue;
    for (const row of alike) row.remove();
    addRow(says.files.replace("{count}", alike.length), status, "done");
  }
}

async function send(file, options, row) {
  const [bar, status] = [$("progress", row), $("span", row)];
  bar.removeAttribute("value");
  status.textContent = says.analysing;
  const step = ({ done, total }) => Object.assign(bar, { max: total, value: done });
  const { error, documents = {}, notices = [] } =
    file.size > Number(form.dataset.limit)
      ? { error: [says.large] }
      : await follow(`/documents?${options}`, { method: "PUT", body: file }, step);
  const outcomes = Object.values(documents);
  const outcome = ["added", "replaced", "unchanged"].find((each) => outcomes.includes(each));
  row.className = error || !outcome ? "failed" : "done";
  status.textContent = error?.at(-2) ?? says[outcome ?? "failed"] + (outcomes.length > 1 ? ` (${outcomes.length})` : "");
  $("p", row).textContent = [error?.at(-1) ?? [], ...notices].flat().join("\n");
}

// Left to itself, the browser would open a dropped file in place of the page.
const hasFiles = (event) => event.dataTransfer.types.includes("Files");
document.ondragover = (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("over");
};
document.ondragleave = () => document.body.classList.remove("over");
document.ondrop = async (event) => {
  document.body.classList.remove("over");
  if (!hasFiles(event) || event.target.matches("[type=file]")) return;
  event.preventDefault();
  if (!form) return takeDrop(event.dataTransfer.files);
  const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
  const found = items.map((item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? filesOf(entry) : [[item.getAsFile().name, item.getAsFile()]];
  });
  add((await Promise.all(found)).flat());
};

on("submit", "#upload", (_, event) => event.preventDefault());
on("change", "#upload [type=file]", (input) => {
  const files = [...input.files].map((file) => [file.webkitRelativePath || file.name, file]);
  add(files.filter(([name]) => !name.split("/").slice(1).some(isHidden)));
});
on("click", "#upload.afloat", () => waiting || $(".uploads").replaceChildren());
addEventListener("beforeunload", (event) => waiting && event.preventDefault());
on("click", "[name=remove]", (button) => {
  if (!confirm(button.dataset.confirm)) return;
  change("DELETE", "/documents", { name: button.value, revision: $("#shelf").dataset.revision });
});
