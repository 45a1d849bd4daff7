/** Strings become text nodes here, and never markup. */
function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** The page's text, with an element for each word and character. */
class TextPane {
  constructor(root, { onHover, onPick }) {
    this.root = root;
    root.addEventListener("pointermove", (event) => onHover(this.placeOf(event.target), event));
    root.addEventListener("pointerleave", () => onHover(null));
    root.addEventListener("click", (event) => {
      if (getSelection().isCollapsed && !event.target.closest("input")) onPick(this.placeOf(event.target), event);
    });
  }

  show(page) {
    this.elements = new Map();
    this.places = new WeakMap();
    const warnings = page.warnings.map((warning) => element("p", { className: "warning" }, `Warning: ${warning}.`));
    const blocks = page.blocks.map((block) => this.block(block));
    if (!blocks.length) blocks.push(element("p", { className: "empty" }, "No text was found on this page."));
    this.root.replaceChildren(...warnings, ...blocks);
    this.root.scrollTop = 0;
  }

  placeOf(node) {
    return this.places?.get(node) ?? null;
  }

  block(block) {
    if (block.table) return this.table(block);
    const content = block.kind === "figure" ? ["[figure]"] : this.lines(block.lines);
    return element(block.kind === "heading" ? "h2" : "p", { className: block.kind }, ...content);
  }

  table({ table, lines }) {
    const rows = Array.from({ length: table.rows }, () => element("tr"));
    let start = 0;
    for (const cell of table.cells) {
      const own = this.lines(lines.slice(start, (start += cell.line_count)));
      rows[cell.row].append(element("td", { rowSpan: cell.row_span, colSpan: cell.column_span }, ...own));
    }
    return element("table", {}, ...rows);
  }

  lines(lines) {
    return lines.flatMap((line) => line.words.flatMap((word) => [this.word(word), " "]));
  }

  word(word) {
    const node = element("span");
    this.elements.set(word, node);
    this.places.set(node, { word });
    this.refresh(word);
    return node;
  }

  refresh(word) {
    const node = this.elements.get(word);
    const fixed = word.fix !== undefined;
    node.className = `word ${fixed ? "fixed" : gradeOf(word)}`;
    if (fixed || !word.chars.length) return node.replaceChildren(fixed ? word.fix || "∅" : word.text);
    node.replaceChildren(...word.chars.map((char) => {
      const letter = element("span", {}, char.text);
      this.places.set(letter, { word, char });
      return letter;
    }));
  }

  /** Give one word a class, and take it from the word that had it. */
  mark(name, word, scroll) {
    this.root.querySelector(`.${name}`)?.classList.remove(name);
    const node = this.elements?.get(word);
    node?.classList.add(name);
    if (scroll) node?.scrollIntoView({ block: "nearest" });
  }

  /** Enter or leaving the field keeps the change, and Escape drops it. */
  edit(word, onDone) {
    const node = this.elements.get(word);
    const field = element("input", { value: word.fix ?? word.text, ariaLabel: "Correct this word", spellcheck: false });
    field.style.width = `${node.offsetWidth + 40}px`;
    let keep = true;
    field.addEventListener("keydown", (event) => {
      if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
      keep = event.key === "Enter";
      this.root.focus({ preventScroll: true });
    });
    field.addEventListener("blur", () => {
      const text = field.value.trim();
      if (keep) word.fix = text === word.text ? undefined : text;
      this.refresh(word);
      onDone();
    }, { once: true });
    node.replaceChildren(field);
    field.focus();
    field.select();
  }
}
