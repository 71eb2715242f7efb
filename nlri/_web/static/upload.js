// Adding files and folders, one file after another, and removing documents.
import { $, change, on, refresh } from "./page.js";
import { follow } from "./progress.js";

const form = $("#upload");
const byName = new Intl.Collator("ja", { numeric: true }).compare;
const isHidden = (name) => /^(\.|~\$|__MACOSX|thumbs\.db$|desktop\.ini$)/i.test(name);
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

function add(files) {
  const says = JSON.parse(form.dataset.says);
  const names = JSON.parse($("#shelf").dataset.names);
  const options = Object.fromEntries(new FormData(form));
  files = files.map(([name, file]) => [name.normalize(), file]).sort(([a], [b]) => byName(a, b));
  const again = files.map(([name]) => name).filter((name) => names.includes(name));
  if (again.length && !confirm(`${says.again}\n\n${again.slice(0, 10).join("\n")}`)) {
    files = files.filter(([name]) => !again.includes(name));
  }
  if (!waiting) $(".uploads").replaceChildren();
  for (const [name, file] of files) {
    const row = $("template", form).content.firstElementChild.cloneNode(true);
    $("b", row).textContent = name;
    $("span", row).textContent = says.waiting;
    $("progress", row).value = 0;
    $(".uploads").append(row);
    waiting++;
    queue = queue.then(async () => {
      await send(file, { name, ...options }, row, says);
      if (--waiting === 0) await refresh();
    });
  }
}

async function send(file, options, row, says) {
  const [bar, status] = [$("progress", row), $("span", row)];
  bar.removeAttribute("value");
  status.textContent = says.analysing;
  const address = `/documents?${new URLSearchParams(options)}`;
  const step = ({ done, total }) => Object.assign(bar, { max: total, value: done });
  const { error, documents = {}, notices = [] } =
    file.size > Number(form.dataset.limit)
      ? { error: [says.large] }
      : await follow(address, { method: "PUT", body: file }, step);
  const outcomes = Object.values(documents);
  const outcome = ["added", "replaced", "unchanged"].find((each) => outcomes.includes(each));
  row.className = error || !outcome ? "failed" : "done";
  status.textContent = says[outcome ?? "failed"] + (outcomes.length > 1 ? ` (${outcomes.length})` : "");
  $("p", row).textContent = [error ?? [], ...notices].flat().join("\n");
}

if (form) {
  form.onsubmit = (event) => event.preventDefault();
  on("change", "#upload [type=file]", (input) => {
    add([...input.files].map((file) => [file.name, file]));
    input.value = "";
  });
  document.ondragover = (event) => {
    event.preventDefault();
    form.classList.add("over");
  };
  document.ondragleave = () => form.classList.remove("over");
  document.ondrop = async (event) => {
    event.preventDefault();
    form.classList.remove("over");
    const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
    const found = items.map((item) => {
      const entry = item.webkitGetAsEntry();
      return entry?.isDirectory ? filesOf(entry) : [[item.getAsFile().name, item.getAsFile()]];
    });
    add((await Promise.all(found)).flat());
  };
  addEventListener("beforeunload", (event) => waiting && event.preventDefault());
  on("click", "[name=remove]", (button) => {
    if (!confirm(button.dataset.confirm)) return;
    change("DELETE", "/documents", { name: button.value, revision: $("#shelf").dataset.revision });
  });
}
