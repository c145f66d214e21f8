"""Each in a process of its own, as they depend on what has been imported."""

import subprocess
import sys


def run(code, *arguments):
    command = [sys.executable, "-c", f"import sys\nfrom spacy_unseg import jieba\n{code}"]
    done = subprocess.run([*command, *arguments], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def test_cutting_and_tagging_do_not_import_spacy(general, model_dir):
    code = """
assert "numpy" not in sys.modules
for model in ("general", sys.argv[1]):
    jieba.use(model)
    jieba.load_userdict(["学生喜欢 3 n"])
    assert jieba.lcut("学生喜欢 苹果") == ["学生喜欢", " ", "苹果"]
    assert "喜欢" in jieba.lcut_for_search("学生喜欢")
    assert jieba.posseg.lcut("苹果")[0].word == "苹果"
assert not {"spacy", "thinc", "jieba"} & set(sys.modules)
"""
    run(code, model_dir)


def test_other_libraries_get_our_words_and_the_base_still_finds_jiebas_list(general):
    run("""
jieba.install()
jieba.add_word("鼹鼠医生", tag="n")
import jieba as imported, jieba.analyse as analyse
from jieba.posseg import pair
assert imported is jieba and analyse is jieba.analyse and pair is jieba.posseg.pair

import spacy
nlp = spacy.blank("zh", config={"nlp": {"tokenizer": {"segmenter": "jieba"}}})
assert [token.text for token in nlp("这家 鼹鼠医生")] == ["这", "家", "鼹鼠医生"]

from textrank4zh.Segmentation import WordSegmentation
content_words = WordSegmentation().segment("鼹鼠医生的钢琴", use_speech_tags_filter=True)
assert content_words == ["鼹鼠医生", "钢琴"]

from spacy_unseg.general.lists.files import JIEBA, read_package_file
assert len(read_package_file(JIEBA)) > 5_000_000
""")
