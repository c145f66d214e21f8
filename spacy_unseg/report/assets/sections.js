
const QUOTES = 4; // of each sense
const data = JSON.parse(document.getElementById("data").textContent);

function trainingSection({ characters, words, likelihoods = [], lengths }) {
  const [sampling, sizes] = ["Log likelihood per character, by sweep", "Words, by length"];
  return [
    figures([
      ["characters", whole(characters)],
      ["words learned", whole(words)],
      ["components", `${(data.components ?? []).length}`],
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
    term: "term", keyword: "keyword", corrected: "corrected ambiguity", sense: "has senses",
  }).filter(([mark]) => used.has(mark));
  const token = ({ text, marks, notes }) => {
    if (text.includes("\n")) return el("br", {});
    return el("span", { class: ["token", ...marks].join(" "), title: notes.join("\n") }, text);
  };
  const show = ({ tokens, shortened, domain, keywords = [] }) =>
    el("div", { class: "document" },
      el("div", { class: "tokens", lang: "zh" }, tokens.map(token), shortened && " …"),
      keywords.length > 0 &&
        faint(domain != null && [zh(domain), " · "], "Keywords: ", zh(keywords.join("、"))));
  return [
    legend.length > 0 &&
      el("div", { class: "row" },
        legend.map(([mark, name]) => el("span", { class: `token ${mark}` }, name)),
        el("span", { class: "faint" }, "Point at a marked word for details.")),
    el("div", { class: "card scroll", tabindex: 0 }, documents.map(show)),
  ];
}

function termsSection(domains) {
  const row = (term) =>
    [zh(term.text), term.score.toFixed(1), whole(term.occurrences), whole(term.documents)];
  const show = ({ domain, terms }) =>
    card(domain == null ? "Whole corpus" : zh(domain),
      el("div", { class: "scroll", tabindex: 0 },
        terms.length
          ? table(["Term", "Score", "Count", "Documents"], terms.map(row), [1, 2, 3])
          : faint("No string has enough evidence.")));
  return cards(domains.map(show));
}

function sensesSection(targets) {
  const concept = ({ weight, words }) => faint(`Concept, ${percent(weight, 0)}%: `, zh(words.join(" ")));
  const quote = ({ before, word, after }) => el("p", {}, zh(before, el("mark", {}, word), after));
  const sense = ({ label, share, words, concepts, examples }) =>
    card([zh(label), " ", el("span", { class: "faint" }, `${percent(share, 0)}%`)],
      el("meter", { value: share, "aria-label": "Share of the occurrences" }),
      el("p", { class: "sense" }, zh(words.join(" "))),
      concepts.map(concept),
      examples.slice(0, QUOTES).map(quote));
  const shown = cards();
  const show = () => shown.replaceChildren(...targets[choice.selectedIndex].senses.map(sense));
  const choice = el("select", { lang: "zh", change: show },
    targets.map(({ word, senses }) => el("option", {}, `${word} (${senses.length})`)));
  show();
  return [el("div", { class: "row" }, el("label", {}, "Word ", choice)), shown];
}

function scoresSection(scores) {
  const measures = (part) => [part.precision, part.recall, part.f1].map((share) => percent(share));
  const [precision, recall, f1] = measures(scores);
  const interval = scores.f1_interval.map((share) => percent(share)).join(" to ");
  const lengths = Object.entries(scores.by_length)
    .map(([length, part]) => [length, whole(part.gold), ...measures(part)]);
  const errors = scores.errors.map((error) => [zh(error.gold), zh(error.predicted), whole(error.count)]);
  return [
    figures([
      [`F1 (95%: ${interval})`, f1], ["precision", precision], ["recall", recall],
      ["gold words", whole(scores.gold)],
    ]),
    cards(
      card("By word length", table(["Length", "Words", "P", "R", "F1"], lengths, [1, 2, 3, 4])),
      errors.length > 0 &&
        card("Commonest errors", el("div", { class: "scroll", tabindex: 0 },
          table(["Gold", "Predicted", "Count"], errors, [2]))),
    ),
  ];
}

const SECTIONS = [
  ["training", "Training", trainingSection],
  ["sample", "Sample", sampleSection],
  ["lexicon", "Lexicon", lexiconSection],
  ["terms", "Terms", termsSection],
  ["senses", "Senses", sensesSection],
  ["scores", "Scores", scoresSection],
];

for (const [id, title, build] of SECTIONS.filter(([id]) => id in data)) {
  document.querySelector("nav").append(el("a", { href: `#${id}` }, title));
  document.querySelector("main").append(el("section", { id }, el("h2", {}, title), build(data[id])));
}
