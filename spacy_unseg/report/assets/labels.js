
// Every label is written in English, and looked up here for Chinese. {} takes a value.
const CHINESE = {
  "{}: what was learned": "{}：学到了什么",
  "Sections": "目录", "Words": "词语", "Sample": "切分示例", "Terms": "术语", "Senses": "词义",
  "Scores": "评测", "Training": "训练",
  "New words": "新词", "All words": "全部词语", "Which words": "显示哪些词",
  "Words that the general word lists lack, the best first.": "通用词表里没有的词，最可信的排在前面。",
  "Search": "搜索", "Search the words": "搜索词语", "Least length": "最短字数",
  "Tick this page": "勾选本页", "Export {} ticked as a user dictionary": "将勾选的 {} 个词导出为用户词典",
  "Word": "词", "Count": "次数", "Confidence": "可信度", "Example": "用例",
  "Tag": "词性", "Which kind": "显示哪类词", "all kinds": "所有词性",
  "people": "人名", "places": "地名", "nouns": "名词",
  "phrase": "短语", "{} more among all words": "全部词语中另有 {} 个",
  "A phrase recurs in the corpus, but the tokenizer cuts it into shorter words.":
    "短语在语料中反复出现，但分词器会把它切成更短的词。",
  "What the tags mean": "词性标记说明",
  "noun": "名词", "person": "人名", "place": "地名", "organisation": "机构名", "other name": "其他专名",
  "time word": "时间词", "place word": "处所词", "localizer": "方位词", "verb": "动词", "verb as a noun": "名动词",
  "adjective": "形容词", "adjective as an adverb": "副形词", "attributive": "区别词", "state word": "状态词",
  "adverb": "副词", "pronoun": "代词", "number": "数词", "classifier": "量词", "preposition": "介词",
  "conjunction": "连词", "particle": "助词", "final particle": "语气词", "suffix": "后缀", "interjection": "叹词",
  "sound word": "拟声词", "idiom": "成语", "set phrase": "习用语", "Latin letters": "字母词", "sign": "符号",
  "Previous": "上一页", "Next": "下一页", "{} to {} of {}": "第 {} 至 {} 个，共 {} 个",
  "No word matches": "没有符合条件的词",
  "term": "术语", "keyword": "关键词", "corrected ambiguity": "已纠正的歧义", "has senses": "多义词",
  "corrected; votes": "已纠正，票数", "sense": "义项",
  "Click or tap a marked word for details.": "点击带标记的词可查看详情。", "Keywords: ": "关键词：",
  "Doubts": "疑难切分", "Progress": "进度", "Question {} of {}": "第 {} 题，共 {} 题",
  "How should the marked string be cut? The answers that fix the most text come first.":
    "标出的字串应该怎样切分？能纠正最多文本的问题排在前面。",
  "as now": "当前", "Or click between the characters:": "也可以点击字与字之间：",
  "Cut before {}": "在“{}”前切开", "Use this cut": "采用此切分", "Skip": "跳过", "Undo": "撤销",
  "Download the answers ({})": "下载答案（{}）",
  "Last answer: ": "上一个答案：", "Skipped: ": "已跳过：", "That was the last question.": "问题已答完。",
  "You can stop at any time. Download the answers, and run: ": "可以随时停下。请下载答案，然后运行：",
  "The tokenizer has no doubts about this text.": "分词器对这些文本没有疑问。",
  "Words and phrases that are typical of the text. A higher score means a more distinctive term.":
    "这些文本中有代表性的词和短语。得分越高，越能体现文本的特点。",
  "The occurrences of a word, grouped by their context. A group is a use, and may not be a dictionary's sense.":
    "按上下文把一个词的各次出现分组。每组是一种用法，不一定是词典里的义项。",
  "Entities": "实体", "entity": "实体", "Name": "名称",
  "The commonest names, dates and sums of the sample.": "样本中最常见的名称、日期和数额。",
  "People": "人名", "Countries and towns": "国家和城镇", "Other places": "其他地名", "Roads and buildings": "道路和建筑",
  "Organisations": "机构", "Products": "产品", "Works": "作品", "Dates": "日期", "Times": "时间", "Sums": "金额",
  "Percentages": "百分比", "Measures": "数量",
  "Whole corpus": "全部语料", "Term": "术语", "Score": "得分", "Occurrences": "出现次数", "Documents": "文档数",
  "No string has enough evidence.": "没有证据充分的术语。",
  "Topic of {}% of its context: ": "上下文主题（占 {}%）：", "Distinctive words: ": "特征词：",
  "Share of the occurrences": "所占比例", "{}% of the occurrences": "占出现次数的 {}%",
  "Clarity: {} (higher if the senses differ clearly)": "多义程度：{}（越高，各义项的区别越明显）",
  "F1 (95%: {} to {})": "F1（95% 区间：{} 至 {}）", "precision": "精确率", "recall": "召回率",
  "gold words": "标准答案词数", "By word length": "按词长", "Length": "词长", "Gold words": "词数",
  "Commonest errors": "最常见的错误", "Gold": "标准答案", "Predicted": "切分结果",
  "characters": "字", "words learned": "个词", "components": "个组件",
  "Log likelihood per character, by sweep": "各轮采样的每字对数似然", "Words, by length": "词长分布",
};

let chinese = navigator.language.toLowerCase().startsWith("zh");

function t(label, ...values) {
  return (chinese ? CHINESE[label] : label).replace(/\{\}/g, () => values.shift());
}
