
const PAGE_SIZE = 20;
const ticked = new Set(); // it outlasts a change of language

// Only one page of rows is ever in the document, so a large lexicon stays quick.
function lexiconSection({ words, counts, confidences, examples, places, tags, kinds = {}, ...rows }) {
  const columns = { Word: words, Count: counts, Confidence: confidences, ...(tags && { Tag: tags }) };
  const phrases = new Set(rows.phrases);
  let order = [];
  let matches = order;
  let page = 0;

  const search = el("input", {
    type: "search", placeholder: t("Search"), "aria-label": t("Search the words"), input: filter,
  });
  const views = rows.new?.length ? ["New words", "All words"] : ["All words"];
  const view = el("select", { "aria-label": t("Which words"), change: chooseView },
    views.map((name) => el("option", { value: name }, t(name))));
  const kind = el("select", { "aria-label": t("Which kind"), change: filter },
    ["all kinds", ...Object.keys(kinds)].map((name) => el("option", { value: name }, t(name))));
  const hint = faint();
  const shortest = el("input", { type: "number", min: 1, value: 1, input: filter });
  const exportButton = el("button", { id: "export", click: exportTicked });
  const tickPage = el("input", {
    type: "checkbox", "aria-label": t("Tick this page"),
    change: () => { onPage().forEach((i) => tick(i, tickPage.checked)); show(); },
  });
  const sorters = Object.keys(columns).map((name) => el("button", { click: () => sort(name) }, t(name)));
  const header = tableRow("th", [tickPage, ...sorters, t("Example")], [2, 3]);
  const body = el("tbody", {});
  const status = el("span", { class: "faint", role: "status" });
  const widen = el("button", { click: () => { view.value = "All words"; chooseView(); } });
  const previous = el("button", { click: () => { page -= 1; show(); } }, t("Previous"));
  const next = el("button", { click: () => { page += 1; show(); } }, t("Next"));

  function onPage() {
    return matches.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
  }

  function tick(i, on) {
    if (on) ticked.add(i);
    else ticked.delete(i);
  }

  function showTicks() {
    exportButton.textContent = t("Export {} ticked as a user dictionary", whole(ticked.size));
    exportButton.disabled = ticked.size === 0;
    tickPage.checked = matches.length > 0 && onPage().every((i) => ticked.has(i));
  }

  function row(i) {
    const box = el("input", {
      type: "checkbox", "aria-label": words[i],
      change: () => { tick(i, box.checked); showTicks(); },
    });
    box.checked = ticked.has(i);
    const before = [...examples[i]].slice(0, places?.[i] ?? 0).join("");
    const after = examples[i].slice(before.length + words[i].length);
    const example = examples[i] && [before, el("mark", {}, words[i]), after];
    const note = phrases.has(i) && el("small", {}, t("phrase"));
    const numbers = [whole(counts[i]), confidences[i].toFixed(2)];
    const cells = [box, [zh(words[i]), note], ...numbers, ...(tags ? [tags[i]] : []), zh(example)];
    return tableRow("td", cells, [2, 3]);
  }

  function show() {
    const [first, shown] = [page * PAGE_SIZE, onPage()];
    body.replaceChildren(...shown.map(row));
    status.textContent = shown.length
      ? t("{} to {} of {}", ...[first + 1, first + shown.length, matches.length].map(whole))
      : t("No word matches");
    previous.disabled = page === 0;
    next.disabled = first + PAGE_SIZE >= matches.length;
    showTicks();
  }

  function filter() {
    const query = search.value.trim().toLowerCase();
    const length = shortest.valueAsNumber || 1;
    const fits = (i) =>
      words[i].toLowerCase().includes(query) &&
      (length <= 1 || [...words[i]].length >= length) &&
      (!(kind.value in kinds) || kinds[kind.value].includes(tags[i]));
    matches = order.filter(fits);
    const others = query ? [...words.keys()].filter(fits).length - matches.length : 0;
    widen.hidden = others === 0;
    widen.textContent = t("{} more among all words", whole(others));
    page = 0;
    show();
  }

  function sort(name) {
    const values = columns[name];
    const cell = header.children[1 + Object.keys(columns).indexOf(name)];
    const before = cell.getAttribute("aria-sort");
    const rising = before ? before === "descending" : typeof values[0] === "string";
    for (const other of header.children) other.removeAttribute("aria-sort");
    cell.setAttribute("aria-sort", rising ? "ascending" : "descending");
    const sign = rising ? 1 : -1;
    order.sort((a, b) => sign * ((values[a] > values[b]) - (values[a] < values[b])));
    filter();
  }

  function chooseView() {
    const isNew = view.value === "New words";
    for (const cell of header.children) cell.removeAttribute("aria-sort");
    order = isNew ? [...rows.new] : [...words.keys()];
    hint.hidden = !isNew;
    hint.textContent = t("Words that the general word lists lack, the best first.");
    if (isNew) filter();
    else sort("Count");
  }

  function exportTicked() {
    download("user-dict.txt", [...ticked].map((i) => `${words[i]}\n`).join(""));
  }

  chooseView();
  return [
    el("div", { class: "row" }, view, tags && kind, search, el("label", {}, t("Least length"), " ", shortest),
      el("span", { class: "push" }, exportButton)),
    hint,
    el("div", { class: "card" }, el("table", {}, el("thead", {}, header), body)),
    el("div", { class: "row" }, previous, next, status, widen),
    phrases.size > 0 && faint(t("A phrase recurs in the corpus, but the tokenizer cuts it into shorter words.")),
    tags && tagLegend(new Set(tags)),
  ];
}

const TAGS = {
  n: "noun", nr: "person", ns: "place", nt: "organisation", nz: "other name", t: "time word", s: "place word",
  f: "localizer", v: "verb", vn: "verb as a noun", a: "adjective", ad: "adjective as an adverb",
  b: "attributive", z: "state word", d: "adverb", r: "pronoun", m: "number", q: "classifier", p: "preposition",
  c: "conjunction", u: "particle", y: "final particle", k: "suffix", e: "interjection", o: "sound word",
  i: "idiom", l: "set phrase", eng: "Latin letters", x: "sign",
};

function tagLegend(used) {
  const entries = Object.entries(TAGS).filter(([tag]) => used.has(tag));
  return entries.length > 0 && el("details", { class: "legend" },
    el("summary", {}, t("What the tags mean")),
    el("div", { class: "row" }, entries.map(([tag, name]) => el("span", {}, el("b", {}, tag), " ", t(name)))));
}
