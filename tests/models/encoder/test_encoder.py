import math
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from safetensors.numpy import load_file

from spacy_unseg.errors import ModelError, SettingsError
from spacy_unseg.models.encoder import pieces
from spacy_unseg.models.encoder.encoder import Encoder, open_encoder
from spacy_unseg.models.encoder.source import VARIABLE, VOCABULARY, WEIGHTS


def reference(weights, ids):
    """The outputs of both layers, by the equations of Vaswani et al. (2017)."""

    def linear(x, name):
        return x @ weights[f"bert.{name}.weight"].T + weights[f"bert.{name}.bias"]

    def norm(x, name):
        x = (x - x.mean(1, keepdims=True)) / x.std(1, keepdims=True)
        return x * weights[f"bert.{name}.LayerNorm.gamma"] + weights[f"bert.{name}.LayerNorm.beta"]

    tables = {"word": ids, "position": np.arange(len(ids)), "token_type": 0}
    x = sum(weights[f"bert.embeddings.{k}_embeddings.weight"][rows] for k, rows in tables.items())
    states = [norm(x, "embeddings")]
    for layer in ("encoder.layer.0", "encoder.layer.1"):
        x = states[-1]
        q, k, v = (
            linear(x, f"{layer}.attention.self.{name}").reshape(len(x), 2, 16)
            for name in ("query", "key", "value")
        )
        odds = np.exp(np.einsum("ihd,jhd->hij", q, k) / 4)
        mixed = np.einsum("hij,jhd->ihd", odds / odds.sum(2, keepdims=True), v).reshape(x.shape)
        x = norm(x + linear(mixed, f"{layer}.attention.output.dense"), f"{layer}.attention.output")
        wide = linear(x, f"{layer}.intermediate.dense")
        wide *= (1 + np.vectorize(math.erf)(wide / 2**0.5)) / 2
        states.append(norm(x + linear(wide, f"{layer}.output.dense"), f"{layer}.output"))
    return np.hstack(states[1:])


def vectors_of(encoder, text):
    found = encoder.vectors(encoder.tokens(text).pieces)
    return {n: rows for numbers, batch in found for n, rows in zip(numbers, batch, strict=True)}


@pytest.mark.parametrize(("rounded", "tolerance"), [(False, 1e-4), (True, 0.1)])
def test_it_computes_bert(tiny_bert, rounded, tolerance):
    encoder, text = Encoder(*tiny_bert, rounded=rounded), "老师在北京购买了苹果。"
    expected = reference(load_file(Path(tiny_bert[1], WEIGHTS)), encoder.tokens(text).pieces[0].ids)
    assert np.abs(vectors_of(encoder, text)[0] - expected).max() < tolerance


def test_a_piece_does_not_depend_on_its_batch(tiny_bert, corpus):
    encoder = open_encoder(*tiny_bert)
    together = vectors_of(encoder, "\n".join(corpus[:40]))
    for number, line in enumerate(corpus[:40]):
        assert np.allclose(vectors_of(encoder, line)[0], together[number], atol=1e-5)


def test_a_word_in_context_is_the_mean_of_the_last_layer_over_its_tokens(tiny_bert):
    encoder, long = open_encoder(*tiny_bert), "学生喜欢" * 50
    quotes = [("老师 买", "iPhone", "了"), ("老师", "\u200b", ""), (long[:99], "欢学", long[101:])]
    phone, invisible, divided = encoder.in_context(quotes)
    assert np.allclose(phone, vectors_of(encoder, "老师买iPhone了")[0][4:6, 32:].mean(0), atol=1e-5)
    assert not invisible.any()
    halves = vectors_of(encoder, long)
    assert np.allclose(divided, (halves[0][100, 32:] + halves[1][17, 32:]) / 2, atol=1e-5)


def test_the_tokens_are_simplified_and_in_lower_case(tiny_bert):
    vocabulary = Path(tiny_bert[1], VOCABULARY).read_text("utf-8").split("\n")
    starts, (piece,) = open_encoder(*tiny_bert).tokens("“醫生” iPhone１2\u200b鼹 xyz")
    expected = "[CLS] 「 医 生 」 i ##phone ##1 ##2 [UNK] [UNK] [SEP]"
    assert [vocabulary[number] for number in piece.ids] == expected.split()
    assert starts.tolist() == [0, 1, 2, 3, 5, 6, 11, 12, 14, 16]


@given(st.lists(st.sampled_from(["老师", "。", "」", "\n", " ", "a1", "\0", "😀", "工" * 90])))
def test_each_token_is_kept_once_from_a_short_piece_of_its_line(tiny_bert, parts):
    text = "".join(parts)
    starts, found = open_encoder(*tiny_bert).tokens(text)
    assert [n for piece in found for n in range(len(starts))[piece.place]] == [*range(len(starts))]
    for piece in found:
        own = starts[piece.place]
        assert len(piece.ids[piece.kept]) == len(own) and len(piece.ids) <= pieces.LONGEST + 2
        assert "\n" not in text[own[0] : own[-1]]


def test_the_pieces_of_a_long_sentence_overlap(tiny_bert):
    first, second = open_encoder(*tiny_bert).tokens("学生喜欢" * 50).pieces
    assert (first.place, second.place) == (slice(0, 100), slice(100, 200))
    assert first.ids[-33:-1].tolist() == second.ids[1:33].tolist()


@pytest.mark.parametrize("name", [WEIGHTS, VOCABULARY])
def test_a_damaged_or_missing_file_is_named(tiny_bert, tmp_path, monkeypatch, name):
    folder = shutil.copytree(tiny_bert[1], tmp_path / "copy")
    monkeypatch.setenv(VARIABLE, str(folder))
    (folder / name).write_bytes((folder / name).read_bytes()[:-1])
    with pytest.raises(ModelError, match=f"{name} is damaged.*checksum.*Put the files"):
        Encoder(tiny_bert[0])
    (folder / name).unlink()
    with pytest.raises(ModelError, match=f"Cannot read .*{name}.*{VARIABLE}"):
        Encoder(tiny_bert[0])


def test_no_other_encoder_is_ever_downloaded(tiny_bert, monkeypatch):
    monkeypatch.delenv(VARIABLE, raising=False)
    with pytest.raises(ModelError, match="needs the encoder tiny"):
        Encoder(tiny_bert[0])


def test_offline_the_error_says_what_to_do(tmp_path):
    code = "from spacy_unseg.models.encoder import source; source.checked_files(source.BERT)"
    env = os.environ | {"HF_HUB_CACHE": str(tmp_path), "HF_HUB_OFFLINE": "1", VARIABLE: ""}
    done = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True)
    assert all(part in done.stderr for part in ("DownloadError", "HF_ENDPOINT", VARIABLE))


def test_without_the_extra_the_error_names_it(tiny_bert, monkeypatch):
    monkeypatch.setitem(sys.modules, "safetensors", None)
    with pytest.raises(SettingsError, match=r"spacy-unseg\[precise\]"):
        Encoder(*tiny_bert)


def test_the_real_encoder_tells_two_senses_apart(real_encoder):
    found = vectors_of(real_encoder, "苹果又甜又脆\n苹果熟了很香\n苹果发布手机")
    fruit, other_fruit, firm = (found[n][1:3].mean(axis=0) for n in range(3))
    assert np.linalg.norm(fruit - other_fruit) < np.linalg.norm(fruit - firm)
