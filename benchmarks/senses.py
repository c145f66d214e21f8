"""Word senses in Chinese: accuracy, the clarity score, and the default targets to read."""

import json
import random
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import spacy_unseg
from spacy_unseg.files import ReadOptions, read_documents
from spacy_unseg.models.senses.settings import SenseSettings
from spacy_unseg.models.senses.trainer import train_senses

from ._common import Sentences, gold, jieba_dictionary, print_table, training_text
from ._sense_encoder import SenseEncoder
from ._senses import BASIC, BNP, measures, peers, print_scores, read_rows, tag

SEEDS = range(3)
_TARGETS_READ, _WORDS_READ = 20, 5
_RANDOM_PAIRS, _FEWEST = 100, 20
# Model-labelled as unrelated and unambiguous, without a look at their scores
_CHOSEN = {
    "pku": """
        足球+银行 医院+铁路 粮食+电影 总统+蔬菜 地震+股票 学生+石油 警察+京剧 汽车+法院 农民+导弹
        教师+外汇 飞机+小说 森林+冠军 电话+棉花 儿童+钢铁 图书+军队 春节+计算机 旅客+货币 观众+耕地
        作家+电力 医生+卫星 大使+化肥 运动员+住房 音乐+税收 煤炭+妇女 机场+宪法
    """,
    "dermatology": """
        真菌+激光 头皮+抗生素 儿童+血管 指甲+病毒 梅毒+紫外线 口腔+染色体 水疱+维生素 淋巴结+软膏
        妊娠+细菌 关节+黑素 抗体+面部 毛发+溃疡 青霉素+真皮 婴儿+肿瘤 瘙痒+基因
    """,
}


def run(data: Path) -> None:
    news = gold(data, "news")
    accuracy(data, news)
    print_table(["Pseudo-words", "Pairs", "AUC"], pseudo_words(data), digits=2)
    print_table(["Corpus", "Target", "Clarity", "Distinctive words"], targets(data), digits=2)


def accuracy(data: Path, news: Sentences) -> None:
    with (data / "senses-zh" / "dev.jsonl").open(encoding="utf-8") as lines:
        test = read_rows(lines)
    sentences = [row["words"] for rows in test.values() for row in rows] + news
    train = {
        target: [
            {"words": words, "index": index}
            for words in sentences
            if target in words
            for index, word in enumerate(words)
            if word == target
        ]
        for target in test
    }
    systems = {
        name: lambda seed, settings=settings: tag(sentences, test, settings, seed)
        for name, settings in {
            "Default": {},
            "Default, `chains = 3`": {"chains": 3},
            "Basic, as in the paper": BASIC,
            "BNP + position, as in the paper": BNP,
        }.items()
    }
    encoder = SenseEncoder(test, news)
    systems |= {
        "`encoder = true`": encoder.tag,
        "… all occurrences encoded: the clusters": encoder.clusters,
        "… all occurrences encoded: the tagger": partial(encoder.tag, max_encoded=3000),
    }
    systems |= peers(train, test)
    systems["k-means on the labelled sentences alone"] = peers(test, test)["k-means"]
    untuned = dict(list(test.items())[1::2])  # the defaults were chosen on the other words

    def rows() -> Iterator[list[object]]:
        for name, system in systems.items():
            runs = [system(seed) for seed in SEEDS]
            yield [name, *measures(test, runs), measures(untuned, runs)[0]]

    print_scores(rows(), "Accuracy on the 9 words not tuned on")
    print_table(
        ["Model", "Accuracy on new sentences"],
        (
            [name, float(np.mean([encoder.held_out(seed, used) for seed in SEEDS]))]
            for name, used in (("Default", False), ("`encoder = true`", True))
        ),
    )


def corpora(data: Path) -> Iterator[tuple[str, list[str]]]:
    for name in ("laws", "waimai_10k.csv", "红楼梦.txt", "textbook"):
        options = ReadOptions(text_field="review" if name.endswith(".csv") else None)
        yield name, [found.text for found in read_documents(data / "corpora" / name, options)]
    captions, papers = (
        [json.loads(line)["text"] for line in (data / name).read_text("utf-8").splitlines()]
        for name in ("retrieval/captions.passages.jsonl", "csl/dev.jsonl")
    )
    yield "captions and titles", captions + [text.partition("\n")[0] for text in papers]


def targets(data: Path) -> Iterator[list[object]]:
    """The first default targets of each corpus, for a reader to judge."""
    for name, texts in corpora(data):
        nlp = spacy_unseg.train(texts, base="general", components="senses")
        pipe = nlp.get_pipe("unseg_senses")
        for word in pipe.targets[:_TARGETS_READ]:
            senses = (" ".join(sense.words[:_WORDS_READ]) for sense in pipe.senses(word))
            yield [name, word, pipe.clarity(word), " / ".join(senses)]


def pseudo_words(data: Path) -> Iterator[list[object]]:
    """Does clarity rank a merged pair of words above the words of all pairs?

    The random pairs are common nouns of like frequency, of which many are related or ambiguous.
    """
    entries = map(str.split, jieba_dictionary().read_text("utf-8").splitlines())
    nouns = {word for word, _, kind in entries if kind == "n" and len(word) > 1}
    cut = spacy_unseg.load_general().tokenizer.cut
    for name in ("pku", "dermatology", "novel"):
        lines = list(map(cut, training_text(data, name)))
        counts = Counter(word for line in lines for word in line)
        common = [word for word, count in counts.most_common() if count >= _FEWEST]
        parts, rng = (
            [word for word in common if word in nouns][: 2 * _RANDOM_PAIRS],
            random.Random(0),
        )
        parts = [w for n in range(0, len(parts) - 9, 10) for w in rng.sample(parts[n : n + 10], 10)]
        kinds = {
            "chosen": [pair.split("+") for pair in _CHOSEN.get(name, "").split()],
            "random": list(zip(parts[::2], parts[1::2], strict=True)),
        }
        for kind, pairs in kinds.items():
            merged = {w: "+".join(pair) for pair in pairs if set(pair) <= set(common) for w in pair}
            if merged:
                apart = clarities(lines, merged)
                both = clarities([[merged.get(w, w) for w in ws] for ws in lines], merged.values())
                yield [f"{name}, {kind}", len(both), float(np.mean(both[:, None] > apart))]


def clarities(lines: Sentences, words: Iterable[str]) -> np.ndarray:
    model = train_senses(lines, SenseSettings(max_occurrences=50), targets=list(words))
    return np.array([target.clarity for target in model.targets.values()])
