
const QUOTES = 4; // of each sense
const data = JSON.parse(document.getElementById("data").textContent);

function trainingSection({ characters, words, likelihoods = [], lengths }) {
  const [sampling, sizes] = [t("Log likelihood per character, by sweep"), t("Words, by length")];
  return [
    figures([
      [t("characters"), whole(characters)],
      [t("words learned"), whole(words)],
      [t("components"), `${(data.components ?? []).length}`],
    ]),
    cards(
      likelihoods.length > 1 && card(sampling, lineChart(sampling, likelihoods)),
      card(sizes, barChart(sizes, lengths)),
    ),
  ];
}

function sampleSection(documents) {
  const used = new Set(documents.flatMap((doc) => doc.tokens.flatMap((token) => token.marks)));
  const legend = Object.entries({
    entity: "entity", term: "term", keyword: "keyword", corrected: "corrected ambiguity", sense: "has senses",
  }).filter(([mark]) => used.has(mark));
  const note = el("p", { class: "note", lang: "zh" });
  const token = ({ text, marks, notes }) => {
    if (text.includes("\n")) return el("br", {});
    const title = notes.map((note) => note.replace(/^[^:]*/, (label) => t(label))).join("\n");
    const kinds = /[\p{L}\p{N}]/u.test(text) ? marks : [...marks, "sign"];
    const details = title ? { title, tabindex: 0, focus: explain, click: explain } : {};
    return el("span", { class: ["token", ...kinds].join(" "), ...details }, text);
  };
  // A phone has no pointer, so the details also stand below the text.
  const explain = ({ target }) => {
    target.closest(".tokens").after(note);
    note.textContent = target.title.replaceAll("\n", " · ");
  };
  const show = ({ tokens, shortened, domain, keywords = [] }) =>
    el("div", { class: "document" },
      el("div", { class: "tokens", lang: "zh" }, tokens.map(token), shortened && " …"),
      keywords.length > 0 &&
        faint(domain != null && [zh(domain), " · "], t("Keywords: "), zh(keywords.join("、"))));
  return [
    legend.length > 0 &&
      el("div", { class: "row" },
        legend.map(([mark, name]) => el("span", { class: `token ${mark}` }, t(name))),
        el("span", { class: "faint" }, t("Click or tap a marked word for details."))),
    el("div", { class: "card scroll", tabindex: 0 }, documents.map(show)),
  ];
}

const LABELS = {
  PERSON: "People", GPE: "Countries and towns", LOC: "Other places", FAC: "Roads and buildings",
  ORG: "Organisations", PRODUCT: "Products", WORK_OF_ART: "Works", DATE: "Dates", TIME: "Times",
  MONEY: "Sums", PERCENT: "Percentages", QUANTITY: "Measures",
};

function entitiesSection(labels) {
  const show = ({ label, names }) =>
    card(Object.hasOwn(LABELS, label) ? [t(LABELS[label]), el("small", {}, label)] : label,
      el("div", { class: "scroll short", tabindex: 0 },
        table([t("Name"), t("Occurrences")], names.map(([name, count]) => [zh(name), whole(count)]), [1])));
  return [faint(t("The commonest names, dates and sums of the sample.")), cards(labels.map(show))];
}

function termsSection(domains) {
  const row = (term) =>
    [zh(term.text), term.score.toFixed(1), whole(term.occurrences), whole(term.documents)];
  const show = ({ domain, terms }) =>
    card(domain == null ? t("Whole corpus") : zh(domain),
      el("div", { class: "scroll", tabindex: 0 },
        terms.length
          ? table([t("Term"), t("Score"), t("Occurrences"), t("Documents")], terms.map(row), [1, 2, 3])
          : faint(t("No string has enough evidence."))));
  return [
    faint(t("Words and phrases that are typical of the text. A higher score means a more distinctive term.")),
    cards(domains.map(show)),
  ];
}

function sensesSection(targets) {
  const concept = ({ weight, words }) => faint(t("Topic of {}% of its context: ", percent(weight, 0)), zh(words.join(" ")));
  const quote = ({ before, word, after }) => el("p", {}, zh(before, el("mark", {}, word), after));
  const sense = ({ label, share, words, concepts, examples }) =>
    card([zh(label), " ", el("span", { class: "faint" }, t("{}% of the occurrences", percent(share, 0)))],
      el("meter", { value: share, "aria-label": t("Share of the occurrences") }),
      el("p", {}, el("span", { class: "faint" }, t("Distinctive words: ")), el("span", { class: "sense" }, zh(words.join(" ")))),
      concepts.map(concept),
      examples.slice(0, QUOTES).map(quote));
  const shown = cards();
  const measured = el("span", { class: "faint" });
  const show = () => {
    const { senses } = targets[choice.selectedIndex];
    shown.replaceChildren(...senses.map(sense));
    measured.textContent = senses[0].clarity == null ? "" : t("Clarity: {} (higher if the senses differ clearly)", senses[0].clarity.toFixed(2));
  };
  const choice = el("select", { lang: "zh", change: show },
    targets.map(({ word, senses }) => el("option", {}, `${word} (${senses.length})`)));
  show();
  return [
    faint(t("The occurrences of a word, grouped by their context. A group is a use, and may not be a dictionary's sense.")),
    el("div", { class: "row" }, el("label", {}, t("Word"), " ", choice), measured),
    shown,
  ];
}

function scoresSection(scores) {
  const measures = (part) => [part.precision, part.recall, part.f1].map((share) => percent(share));
  const [precision, recall, f1] = measures(scores);
  const interval = scores.f1_interval.map((share) => percent(share));
  const lengths = Object.entries(scores.by_length)
    .map(([length, part]) => [length, whole(part.gold), ...measures(part)]);
  const errors = scores.errors.map((error) => [zh(error.gold), zh(error.predicted), whole(error.count)]);
  return [
    figures([
      [t("F1 (95%: {} to {})", ...interval), f1], [t("precision"), precision], [t("recall"), recall],
      [t("gold words"), whole(scores.gold)],
    ]),
    cards(
      card(t("By word length"), table([t("Length"), t("Gold words"), "P", "R", "F1"], lengths, [1, 2, 3, 4])),
      errors.length > 0 &&
        card(t("Commonest errors"), el("div", { class: "scroll", tabindex: 0 },
          table([t("Gold"), t("Predicted"), t("Count")], errors, [2]))),
    ),
  ];
}

const SECTIONS = [
  ["lexicon", "Words", lexiconSection],
  ["sample", "Sample", sampleSection],
  ["doubts", "Doubts", doubtsSection],
  ["entities", "Entities", entitiesSection],
  ["terms", "Terms", termsSection],
  ["senses", "Senses", sensesSection],
  ["scores", "Scores", scoresSection],
  ["training", "Training", trainingSection],
].filter(([id]) => id in data);

startPage(() => showSections("{}: what was learned", data.title ?? "", SECTIONS));
