const viewer = new Viewer(["words", "paragraphs", "tables"], true);
/** The server keeps nothing: each file, its pages and their fixes live here. */
const documents = [];
let current;
let queue = Promise.resolve();

async function post(path, fields) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) if (value !== undefined) body.append(name, value);
  const response = await fetch(path, { method: "POST", body }).catch(() => {
    throw new Error("abetka does not answer: is `abetka serve` still running?");
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({ error: response.statusText }));
  throw new Error(error);
}

async function* jsonLines(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part; !(part = await reader.read()).done; ) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}

function complain(message, ...more) {
  byId("problems").append(element("p", {}, message, " ", ...more));
}

function askForPassword(message, file) {
  const field = element("input", { type: "password", ariaLabel: "Password", placeholder: "Password" });
  const retry = () => take([file], field.value);
  field.addEventListener("keydown", (event) => event.key === "Enter" && retry());
  complain(message, field, " ", element("button", { onclick: retry }, "Unlock"));
  field.focus();
}

function select(chosen) {
  current = chosen;
  byId("welcome").hidden = true;
  byId("exports").hidden = false;
  byId("documents").hidden = documents.length < 2;
  byId("documents").replaceChildren(...documents.map((d) => element("option", { selected: d === chosen }, d.file.name)));
  byId("name").textContent = document.title = chosen.file.name;
  viewer.open(chosen.sheets);
}

async function read(file, password) {
  const { limit } = byId("files").dataset;
  if (file.size > limit * 2 ** 20) return complain(`${file.name}: larger than the limit of ${limit} MB`);
  const entry = { file, password, sheets: [] };
  const settings = { languages: byId("languages").value, engine: byId("engine").value };
  byId("progress").removeAttribute("value");
  byId("activity").value = "Reading…";
  for await (const message of jsonLines(await post("api/pages", { file, password, ...settings }))) {
    if (message.locked) askForPassword(message.error, file);
    else if (message.error) complain(message.error);
    if (!message.page) continue;
    Object.assign(byId("progress"), { max: message.count, value: message.page.number });
    byId("activity").value = `Page ${message.page.number} of ${message.count}`;
    if (entry.sheets.push(message) === 1) {
      documents.push(entry);
      select(entry);
    } else if (entry === current) viewer.describe();
  }
}

function take(files, password) {
  byId("problems").replaceChildren();
  for (const file of files) {
    queue = queue.then(async () => {
      byId("working").hidden = false;
      await read(file, password).catch((error) => complain(error.message));
      byId("working").hidden = true;
    });
  }
}

function exported(format) {
  const pages = current.sheets.map((sheet) => sheet.page);
  const fixes = pages.map((page) => Object.fromEntries(wordsOf(page).map((word, index) => [index, word.fix])));
  const asFile = (data) => new Blob([JSON.stringify(data)]);
  const { file, password } = current;
  return post("api/export", { file, password, format, result: asFile({ version: 1, pages }), fixes: asFile(fixes) });
}

async function download() {
  const response = await exported(byId("format").value);
  const href = URL.createObjectURL(await response.blob());
  const stem = current.file.name.replace(/\.[^.]*$/, "");
  element("a", { href, download: `${stem}.${response.headers.get("X-Extension")}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function copy() {
  await navigator.clipboard.writeText(await (await exported("txt")).text());
  byId("status").value = "The text is copied.";
}

for (const [id, action] of Object.entries({ download, copy })) {
  byId(id).addEventListener("click", () => action().catch((error) => complain(error.message)));
}
byId("choose").addEventListener("click", () => byId("files").click());
byId("files").addEventListener("change", ({ target }) => {
  take([...target.files]);
  target.value = "";
});
byId("documents").addEventListener("change", ({ target }) => select(documents[target.selectedIndex]));
for (const id of ["languages", "engine"]) {
  byId(id).addEventListener("change", () => current && take([current.file], current.password));
}
document.addEventListener("paste", ({ clipboardData }) => clipboardData.files.length && take([...clipboardData.files]));
for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", name === "dragover");
    if (name === "drop") take([...event.dataTransfer.files]);
  });
}
addEventListener("beforeunload", (event) => {
  const words = documents.flatMap((entry) => entry.sheets).flatMap((sheet) => wordsOf(sheet.page));
  if (words.some((word) => word.fix !== undefined)) event.preventDefault();
});
