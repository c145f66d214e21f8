
// A section is [id, title, a function that builds its content from the page's data of that id].
function showSections(title, name, sections) {
  const [nav, main, language] = ["nav", "main", "#language"].map((selector) => document.querySelector(selector));
  document.documentElement.lang = chinese ? "zh" : "en";
  document.title = t(title, name);
  language.textContent = chinese ? "English" : "中文";
  nav.setAttribute("aria-label", t("Sections"));
  nav.replaceChildren(...sections.map(([id, label]) => el("a", { href: `#${id}` }, t(label))));
  main.replaceChildren(
    ...sections.map(([id, label, build]) => el("section", { id }, el("h2", {}, t(label)), build(data[id]))),
  );
}

// Shows the page, and again whenever the language is switched.
function startPage(show) {
  document.querySelector("#language").addEventListener("click", () => { chinese = !chinese; show(); });
  show();
}
