
const PAGE_SIZE = 20;

// Only one page of rows is ever in the document, so a large lexicon stays quick.
function lexiconSection({ words, counts, confidences, examples }) {
  const columns = { Word: words, Count: counts, Confidence: confidences };
  const ticked = new Set();
  let order = [...words.keys()];
  let matches = order;
  let page = 0;

  const search = el("input", {
    type: "search", placeholder: "Search", "aria-label": "Search the words", input: filter,
  });
  const shortest = el("input", { type: "number", min: 1, value: 1, input: filter });
  const exportButton = el("button", { id: "export", click: download });
  const tickPage = el("input", {
    type: "checkbox", "aria-label": "Tick this page",
    change: () => { onPage().forEach((i) => tick(i, tickPage.checked)); show(); },
  });
  const sorters = Object.keys(columns).map((name) => el("button", { click: () => sort(name) }, name));
  const header = tableRow("th", [tickPage, ...sorters, "Example"], [2, 3]);
  const body = el("tbody", {});
  const status = el("span", { class: "faint", role: "status" });
  const previous = el("button", { click: () => { page -= 1; show(); } }, "Previous");
  const next = el("button", { click: () => { page += 1; show(); } }, "Next");

  function onPage() {
    return matches.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
  }

  function tick(i, on) {
    if (on) ticked.add(i);
    else ticked.delete(i);
  }

  function showTicks() {
    exportButton.textContent = `Export ${whole(ticked.size)} ticked as a user dictionary`;
    exportButton.disabled = ticked.size === 0;
    tickPage.checked = matches.length > 0 && onPage().every((i) => ticked.has(i));
  }

  function row(i) {
    const box = el("input", {
      type: "checkbox", "aria-label": words[i],
      change: () => { tick(i, box.checked); showTicks(); },
    });
    box.checked = ticked.has(i);
    const example = examples[i]
      .split(words[i])
      .map((part, n) => [n > 0 && el("mark", {}, words[i]), part]);
    const cells = [box, zh(words[i]), whole(counts[i]), confidences[i].toFixed(2), zh(example)];
    return tableRow("td", cells, [2, 3]);
  }

  function show() {
    const [first, shown] = [page * PAGE_SIZE, onPage()];
    body.replaceChildren(...shown.map(row));
    status.textContent = shown.length
      ? `${whole(first + 1)} to ${whole(first + shown.length)} of ${whole(matches.length)}`
      : "No word matches";
    previous.disabled = page === 0;
    next.disabled = first + PAGE_SIZE >= matches.length;
    showTicks();
  }

  function filter() {
    const query = search.value.trim().toLowerCase();
    const length = shortest.valueAsNumber || 1;
    matches = order.filter(
      (i) => words[i].toLowerCase().includes(query) && (length <= 1 || [...words[i]].length >= length),
    );
    page = 0;
    show();
  }

  function sort(name) {
    const values = columns[name];
    const cell = header.children[1 + Object.keys(columns).indexOf(name)];
    const before = cell.getAttribute("aria-sort");
    const rising = before ? before === "descending" : name === "Word";
    for (const other of header.children) other.removeAttribute("aria-sort");
    cell.setAttribute("aria-sort", rising ? "ascending" : "descending");
    const sign = rising ? 1 : -1;
    order = [...words.keys()].sort((a, b) => sign * ((values[a] > values[b]) - (values[a] < values[b])));
    filter();
  }

  function download() {
    const text = [...ticked].map((i) => `${words[i]}\n`).join("");
    const href = URL.createObjectURL(new Blob([text], { type: "text/plain;charset=utf-8" }));
    el("a", { href, download: "user-dict.txt" }).click();
  }

  sort("Count");
  return [
    el("div", { class: "row" }, search, el("label", {}, "Least length ", shortest),
      el("span", { class: "push" }, exportButton)),
    el("div", { class: "card" }, el("table", {}, el("thead", {}, header), body)),
    el("div", { class: "row" }, previous, next, status),
  ];
}
