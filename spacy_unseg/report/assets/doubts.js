
// One question at a time. An answer is a list of words, or null for a skipped question.
function doubtsSection({ id, columns, questions }) {
  const answers = (progress[id] ??= loadAnswers(id).slice(0, questions.length));
  let cuts; // of the user's own cut: whether a word starts at each character

  const stage = el("div", { class: "question", "aria-live": "polite" });
  const position = el("span", { class: "faint" });
  const bar = el("progress", { max: questions.length, "aria-label": t("Progress") });
  const skip = keyButton("S", t("Skip"), () => answer(null));
  const undo = keyButton("U", t("Undo"), () => { answers.pop(); changed(); });
  const save = el("button", { id: "answers", class: "push", click: () => download("doubts.tsv", asTable()) });
  const panel = el("div", { class: "card" },
    el("div", { class: "row" }, position, bar), stage, el("div", { class: "row" }, skip, undo, save));

  function answer(words) {
    answers.push(words);
    changed();
  }

  function changed() {
    saveAnswers(id, answers);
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
    const [question, given] = [questions[answers.length], answers.filter(Boolean).length];
    const finish = () => [
      el("p", {}, t("That was the last question. Download the answers, and run:")),
      el("p", {}, el("code", {}, "spacy unseg correct MODEL doubts.tsv OUT")),
    ];
    stage.replaceChildren(...(question ? ask(question) : finish()));
    position.textContent = t("Question {} of {}", Math.min(answers.length + 1, questions.length), questions.length);
    bar.value = answers.length;
    save.textContent = t("Download the answers ({})", given);
    [skip.disabled, undo.disabled, save.disabled] = [!question, !answers.length, !given];
  }

  // The table that `spacy unseg doubts` writes. No spreadsheet may take an answer for a formula.
  function asTable() {
    const cell = (text) => (/[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const typed = (words) => (words ?? []).join(" ").replace(/^'*[-=+@－＝＋＠]/, "'$&");
    const rows = questions.map(({ row: [string, , ...rest] }, i) => [string, typed(answers[i]), ...rest]);
    return `\ufeff${[columns, ...rows].map((cells) => `${cells.map(cell).join("\t")}\n`).join("")}`;
  }

  show();
  return [faint(t("How should the marked string be cut? The answers that mend the most text come first.")), panel];
}

const progress = {}; // it outlasts a change of language, also where the browser stores nothing

function loadAnswers(id) {
  try {
    return JSON.parse(localStorage.getItem(`spacy-unseg ${id}`)) ?? [];
  } catch {
    return [];
  }
}

function saveAnswers(id, answers) {
  try {
    localStorage.setItem(`spacy-unseg ${id}`, JSON.stringify(answers));
  } catch {
    window.onbeforeunload = (event) => event.preventDefault(); // a reload would lose them
  }
}

const keyButton = (key, label, click) =>
  el("button", { "aria-keyshortcuts": key, click }, el("kbd", { "aria-hidden": true }, key), label);

// A key presses its button, but not while the user types or the question is off the screen.
document.addEventListener("keydown", (event) => {
  const place = document.querySelector(".question")?.getBoundingClientRect();
  if (!place || place.bottom < 0 || place.top > innerHeight) return;
  if (event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.matches("input:not([type=checkbox]), select")) return;
  const buttons = [...document.querySelectorAll("[aria-keyshortcuts]")];
  buttons.find((button) => button.getAttribute("aria-keyshortcuts") === event.key.toUpperCase())?.click();
});
