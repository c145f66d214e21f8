
Object.assign(CHINESE, {
  "{}: word counts": "{}：词频", "Word cloud": "词云", "Commonest words": "高频词",
  "What sets each label apart": "各类的特征词", "All documents": "全部文档", "Label {}": "类别 {}",
  "No label": "无类别", "Which documents": "显示哪些文档",
  "documents": "篇文档", "words counted": "总词次", "different words": "个不同的词",
  "Click or tap a word for examples.": "点击词语可查看用例。",
  "A larger word is commoner.": "字越大，出现次数越多。", "A larger word is more distinctive.": "字越大，越是该类的特征。",
  "A score below 2 may be chance. The share is that of the label's documents that have the word.":
    "得分低于 2 的差异可能只是偶然。占比是该类文档中含有这个词的比例。",
  "Share": "占比", "Documents: {}": "{} 篇文档", "Show all {}": "显示全部 {} 个", "Close": "关闭", "Examples": "用例",
  "Count: {}. In {}% of the documents.": "出现 {} 次，见于 {}% 的文档。", "There are no words to show.": "没有可显示的词。",
});

const data = JSON.parse(document.querySelector("#data").textContent);
const found = new Map(data.found.map(([word, rows]) => [
  word, rows.map(([domain, count, documents, examples]) => ({ domain, count, documents, examples })),
]));
const FIRST_BARS = 15;
let cloudOf = -1; // the number of a domain, or -1 for all documents

const nameOf = (domain) => (domain.name === null ? t("No label") : t("Label {}", domain.name));
const shareOf = (row) => row.documents / (data.domains[row.domain] ?? data).documents;

// The domain that the word was chosen in comes first, then those that use it most.
function showExamples(word, domain) {
  const rows = [...found.get(word)].sort((a, b) => (b.domain === domain) - (a.domain === domain) || shareOf(b) - shareOf(a));
  const dialog = el("dialog", { "aria-label": t("Examples"), close: () => dialog.remove() },
    el("div", {},
      el("div", { class: "row" }, el("h2", {}, zh(word)), el("button", { class: "push", click: () => dialog.close() }, t("Close"))),
      rows.map((row) => [
        data.domains.length > 0 && el("h3", {}, nameOf(data.domains[row.domain])),
        faint(t("Count: {}. In {}% of the documents.", whole(row.count), percent(shareOf(row)))),
        el("ul", { lang: "zh" }, row.examples.map(([before, after]) => el("li", {}, before, el("mark", {}, word), after))),
      ])));
  dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
  document.body.append(dialog);
  dialog.showModal();
}

// `words` are [word, value], the largest first. A bar as long as its track stands for `most`.
function bars(words, most, domain) {
  if (!words.length) return faint(t("There are no words to show."));
  const isScored = domain >= 0;
  const bar = ([word, value]) => {
    const rows = found.get(word).filter((row) => !isScored || row.domain === domain);
    const documents = rows.reduce((sum, row) => sum + row.documents, 0);
    return el("button", { class: "bar", click: () => showExamples(word, domain) },
      zh(word),
      el("span", {}, el("i", { style: `width:${(100 * value) / most}%` })),
      el("span", { class: "number" }, isScored ? value.toFixed(1) : whole(value)),
      el("span", { class: "number faint" }, `${percent(documents / (data.domains[domain] ?? data).documents)}%`));
  };
  const heads = [t("Word"), "", t(isScored ? "Score" : "Count"), t("Share")];
  const head = el("div", { class: "bar faint" }, heads.map((text, i) => el("span", i > 1 ? { class: "number" } : {}, text)));
  const showAll = ({ target }) => {
    const rest = words.slice(FIRST_BARS).map(bar);
    target.replaceWith(...rest);
    rest[0].focus();
  };
  const more = words.length > FIRST_BARS && el("button", { class: "more", click: showAll }, t("Show all {}", words.length));
  return el("div", {}, head, words.slice(0, FIRST_BARS).map(bar), more);
}

function showCloud() {
  const domain = data.domains[cloudOf];
  const words = domain ? domain.words.map(([word, score]) => [word, score ** 2 || 1e-4]) : data.commonest;
  drawCloud(document.querySelector(".cloud"), words.slice(0, 200), (word) => showExamples(word, cloudOf));
  const meaning = t(domain ? "A larger word is more distinctive." : "A larger word is commoner.");
  document.querySelector("#meaning").textContent = `${meaning} ${t("Click or tap a word for examples.")}`;
}

function cloudSection() {
  const option = (name, i) => el("option", { value: i - 1, ...(i - 1 === cloudOf && { selected: "" }) }, name);
  const change = ({ target }) => { cloudOf = Number(target.value); showCloud(); };
  const choice = el("select", { "aria-label": t("Which documents"), change }, [t("All documents"), ...data.domains.map(nameOf)].map(option));
  return [
    figures([
      [t("documents"), whole(data.documents)], [t("words counted"), whole(data.occurrences)],
      [t("different words"), whole(data.vocabulary)],
    ]),
    el("div", { class: "row" }, data.domains.length > 0 && choice, el("span", { id: "meaning", class: "faint" })),
    el("div", { class: "card" }, el("div", { class: "cloud", lang: "zh" })),
  ];
}

function domainsSection() {
  const most = data.domains.reduce((best, domain) => Math.max(best, domain.words[0]?.[1] ?? 0), 0);
  return [
    faint(t("A score below 2 may be chance. The share is that of the label's documents that have the word.")),
    cards(data.domains.map((domain, i) =>
      card([nameOf(domain), el("small", {}, t("Documents: {}", whole(domain.documents)))], bars(domain.words, most, i)))),
  ];
}

const SECTIONS = [
  ["cloud", "Word cloud", cloudSection],
  ...(data.domains.length ? [["domains", "What sets each label apart", domainsSection]] : []),
  ["commonest", "Commonest words", () => el("div", { class: "card" }, bars(data.commonest, data.commonest[0]?.[1], -1))],
];

function showPage() {
  showSections("{}: word counts", data.title, SECTIONS);
  showCloud();
}

let cloudWidth = window.innerWidth;
window.addEventListener("resize", () => {
  if (cloudWidth !== window.innerWidth) showCloud(); // a phone's height changes as it scrolls
  cloudWidth = window.innerWidth;
});
startPage(showPage);
