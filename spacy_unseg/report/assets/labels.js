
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
  "phrase": "短语", "The tokenizer cuts this into shorter words.": "分词器会把它切成更短的词。",
  "Previous": "上一页", "Next": "下一页", "{} to {} of {}": "第 {} 至 {} 个，共 {} 个",
  "No word matches": "没有符合条件的词",
  "term": "术语", "keyword": "关键词", "corrected ambiguity": "已纠正的歧义", "has senses": "多义词",
  "corrected; votes": "已纠正，票数", "sense": "义项",
  "Point at a marked word for details.": "将指针移到带标记的词上可查看详情。", "Keywords: ": "关键词：",
  "Doubts": "疑难切分", "Progress": "进度", "Question {} of {}": "第 {} 题，共 {} 题",
  "How should the marked string be cut? The answers that mend the most text come first.":
    "标出的字串应该怎样切分？能纠正最多文本的问题排在前面。",
  "as now": "当前", "Or click between the characters:": "也可以点击字与字之间：",
  "Cut before {}": "在“{}”前切开", "Use this cut": "采用此切分", "Skip": "跳过", "Undo": "撤销",
  "Download the answers ({})": "下载答案（{}）",
  "That was the last question. Download the answers, and run:": "问题已答完。请下载答案，然后运行：",
  "Whole corpus": "全部语料", "Term": "术语", "Score": "得分", "Documents": "文档数",
  "No string has enough evidence.": "没有证据充分的术语。",
  "Concept, {}%: ": "概念（{}%）：", "Share of the occurrences": "所占比例", "Clarity: {}": "多义程度：{}",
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
