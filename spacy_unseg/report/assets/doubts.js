
// One question at a time: the first that has no answer. Other tabs may answer the same questions.
function doubtsSection({ id, columns, questions }) {
  if (!questions.length) return faint(t("The tokenizer has no doubts about this text."));
  const store = (stores[id] ??= answerStore(id, questions.length));
  let current, latest; // the numbers of the question and of the last answer that are shown
  let cuts; // of the user's own cut: whether a word starts at each character

  const stage = el("div", { class: "question", "aria-live": "polite", tabindex: -1 });
  const position = el("span", { class: "faint" });
  const bar = el("progress", { max: questions.length, "aria-label": t("Progress") });
  const last = el("span", { id: "last", class: "faint" });
  const skip = keyButton("S", t("Skip"), () => answer(null));
  const undo = keyButton("U", t("Undo"), () => change(latest, undefined));
  const save = el("button", { id: "answers", class: "push", click: () => download("answers.tsv", asTable()) });
  const panel = el("div", { class: "card" },
    el("div", { class: "row" }, position, bar), stage, el("div", { class: "row" }, skip, undo, last, save));
  const answer = (words) => change(current, words);

  function change(number, words) {
    store.set(number, words);
    show();
  }

  function ownCut(characters) {
    const gap = (i) => el("button", {
      class: "gap", "aria-pressed": cuts[i], "aria-label": t("Cut before {}", characters[i]),
      click: ({ target }) => target.setAttribute("aria-pressed", (cuts[i] = !cuts[i])),
    });
    const words = () => characters.map((c, i) => (i && cuts[i] ? ` ${c}` : c)).join("").split(" ");
    return el("div", { class: "row" },
      el("span", { class: "faint" }, t("Or click between the characters:")),
      el("span", { class: "own", lang: "zh" }, characters.map((c, i) => [i > 0 && gap(i), c])),
      keyButton("0", t("Use this cut"), () => answer(words())));
  }

  function ask({ before, text, after, choices, count }) {
    cuts = choices[0].flatMap((word) => [...word].map((_, i) => i === 0));
    const choice = (words, i) => keyButton(`${i + 1}`, [
      el("span", { class: "tokens", lang: "zh" }, words.map((word) => el("span", { class: "token" }, word))),
      i === 0 && el("small", {}, t("as now")),
    ], () => answer(words));
    return [
      el("p", { class: "example" }, zh(before, el("mark", {}, text), after), el("small", {}, `× ${whole(count)}`)),
      el("div", { class: "row choices" }, choices.map(choice)),
      ownCut([...text]),
    ];
  }

  function show() {
    const answers = store.all();
    const done = [...answers.keys()].filter((i) => answers[i].words !== undefined);
    const given = done.filter((i) => answers[i].words).length;
    const next = answers.findIndex(({ words }) => words === undefined);
    if (next !== current) {
      stage.replaceChildren(...(next < 0 ? [el("p", {}, t("That was the last question."))] : ask(questions[next])));
    }
    [current, latest] = [next, done.sort((a, b) => answers[a].at - answers[b].at).at(-1)];
    last.replaceChildren(...(done.length ? describe(questions[latest], answers[latest].words) : []));
    position.textContent = t("Question {} of {}", Math.min(done.length + 1, questions.length), questions.length);
    bar.value = done.length;
    save.textContent = t("Download the answers ({})", given);
    [skip.disabled, undo.disabled, save.disabled] = [next < 0, !done.length, !given];
  }

  const describe = ({ text }, words) =>
    (words ? [t("Last answer: "), zh(words.join(" / "))] : [t("Skipped: "), zh(text)]);

  // The table that `spacy unseg doubts` writes. No spreadsheet may take an answer for a formula.
  function asTable() {
    const cell = (text) => (/[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const typed = (words) => (words ?? []).join(" ").replace(/^'*[-=+@－＝＋＠]/, "'$&");
    const answers = store.all();
    const rows = questions.map(({ row: [string, , ...rest] }, i) => [string, typed(answers[i].words), ...rest]);
    return `\ufeff${[columns, ...rows].map((cells) => `${cells.map(cell).join("\t")}\n`).join("")}`;
  }

  window.onstorage = window.onfocus = show;
  show();
  return [
    faint(t("How should the marked string be cut? The answers that fix the most text come first.")),
    panel,
    faint(t("You can stop at any time. Download the answers, and run: "),
      el("code", {}, "spacy unseg correct MODEL answers.tsv OUT")),
  ];
}

const stores = {}; // they outlast a change of language, also where the browser stores nothing

// Each answer has its own key, so that no tab overwrites those of another. An answer has the time
// `at`, and `words`: a list, null for a skipped question, or none after an undo.
function answerStore(id, size) {
  const unsaved = {};
  const key = (number) => `spacy-unseg ${id} ${number}`;

  function read(name) {
    try {
      return JSON.parse(localStorage.getItem(name));
    } catch {
      return null;
    }
  }

  function all() {
    const earlier = read(`spacy-unseg ${id}`) ?? []; // as a page of release 0.3.0 kept them
    return Array.from({ length: size }, (_, i) => unsaved[i] ?? read(key(i)) ?? { words: earlier[i], at: i });
  }

  function set(number, words) {
    const answer = { words, at: Math.max(...all().map(({ at }) => at)) + 1 };
    try {
      localStorage.setItem(key(number), JSON.stringify(answer));
      delete unsaved[number];
    } catch {
      unsaved[number] = answer;
      window.onbeforeunload = (event) => event.preventDefault(); // a reload would lose it
    }
  }

  return { all, set };
}

// The second click of a double click would answer a question that the user has not seen.
// So would Enter, if the button kept the focus.
function keyButton(key, label, press) {
  const click = ({ detail }) => {
    if (detail <= 1) press();
    document.querySelector(".question").focus({ preventScroll: true });
  };
  return el("button", { "aria-keyshortcuts": key, click }, el("kbd", { "aria-hidden": true }, key), label);
}

// Whether the question and its choices are on the screen, and not behind the header.
function isQuestionInView() {
  const parts = [...document.querySelectorAll(".question > p, .choices")];
  const top = Math.max(document.querySelector("header").getBoundingClientRect().bottom, 0);
  const isVisible = (place) => place.top >= top - 1 && place.bottom <= innerHeight + 1;
  return parts.length > 0 && parts.every((part) => isVisible(part.getBoundingClientRect()));
}

// A key presses its button, but not while the user types.
document.addEventListener("keydown", (event) => {
  if (!isQuestionInView() || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.matches("input:not([type=checkbox]), select")) return;
  const buttons = [...document.querySelectorAll("[aria-keyshortcuts]")];
  buttons.find((button) => button.getAttribute("aria-keyshortcuts") === event.key.toUpperCase())?.click();
});
