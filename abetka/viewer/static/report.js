const embedded = document.querySelectorAll("script.sheet");
const parsed = [];
const viewer = new Viewer(JSON.parse(document.querySelector("script.layers").textContent), false);
viewer.open({
  length: embedded.length,
  at: (index) => (parsed[index] ??= JSON.parse(embedded[index].textContent)),
});
