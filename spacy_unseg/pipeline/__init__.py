"""The ways to get a pipeline: training one, loading a built-in one, and attaching our tokenizer."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

from spacy import util
from spacy.language import Language
from spacy.tokens import Doc

from ..bridge.docs import heads_of
from ..components.opening import read_base
from ..components.sharing import keep, sharing
from ..components.tokenizer import JointTokenizer
from ..errors import SettingsError
from ..files import ReadOptions
from ..general import BUILT_IN, BUILT_IN_PRECISE, PRECISE, built_in_base
from .config import (
    CONFIG_ERRORS,
    TOKENIZER,
    PathLike,
    config_path,
    create_pipeline,
    distinct_names,
    explained,
    fill_initialize,
    resource_name,
)
from .corpus import Source, corpus_in_config

_LOADED_TEACHER = "<pipeline>"


def train(
    corpus: Source | None,
    *,
    base: PathLike | None = None,
    teacher: PathLike | Language | None = None,
    teacher_budget: int | None = None,
    lexicon: PathLike | None = None,
    segmented: PathLike | None = None,
    tagged: PathLike | None = None,
    user_dict: PathLike | None = None,
    corrections: PathLike | None = None,
    stop_words: PathLike | None = None,
    rules: PathLike | bool | None = None,
    components: str | Iterable[str] = (),
    targets: str | Iterable[str] = (),
    config: PathLike | Mapping[str, Any] | None = None,
    seed: int | None = None,
    keep_text: bool | None = None,
    encoding: str | None = None,
    text_field: str | None = None,
    domain_field: str | None = None,
    skip_bad: bool = False,
    unwrap: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Language:
    """Learn a pipeline from raw text. An option that is left out keeps the config's value.

    corpus: A file, a folder, "-" for standard input, a list of `Path`s, or any iterable of
        texts or Documents. None where the config names it, or there is a base or `segmented`.
    base: "general", "precise", "news" or an earlier pipeline, to adapt to the corpus.
    teacher: "precise" or any pipeline. The base, by default "general", learns from its output.
    teacher_budget: How many characters of the corpus the teacher reads.
    lexicon: A word list, used as evidence, or "general" for the built-in one.
    segmented: Segmented sentences from any field.
    tagged: Tagged sentences, for the tagger to learn from. Implies the "tagger" component.
    user_dict: Words that always come out whole.
    corrections: A table of doubts, with the answers filled in.
    stop_words: A file of words that are no terms, keywords or evidence for senses.
    rules: A file of closed-class rules, True for the built-in ones, or False for none.
    components: Any of "sentences", "overlap", "tagger", "entities", "terms" and "senses".
    targets: The words whose senses to find. Implies the "senses" component.
    config: A config file or dict. It need only hold what differs from the defaults.
    seed: The same seed gives the same model.
    keep_text: False keeps all running text of the corpus out of the saved pipeline.
    encoding, text_field, domain_field, skip_bad: How the files are read.
    unwrap: Join hard-wrapped lines, and drop the spaces between ideographs.
    jobs, scheduler: The number of cores to use, or the address of a Dask scheduler.
    """
    encoder = not isinstance(teacher, Language) and built_in_base(teacher) == PRECISE
    components = distinct_names(components) + ["tagger"] * bool(tagged)
    nlp = create_pipeline(config, components, distinct_names(targets), seed, encoder=encoder)
    files = {"base": base, "lexicon": lexicon, "segmented": segmented, "user_dict": user_dict}
    files |= {"corrections": corrections, "stop_words": stop_words, "tagged": tagged}
    is_loaded = isinstance(teacher, Language)  # a config can only name a pipeline
    files["teacher"] = _LOADED_TEACHER if isinstance(teacher, Language) else teacher
    settings: dict[str, Any] = _given(
        teacher_budget=teacher_budget,
        encoding=encoding,
        skip_bad=skip_bad or None,
        keep_text=keep_text,
        jobs=jobs,
        scheduler=scheduler,
    )
    for name, path in _given(**files).items():
        nlp.config["paths"][name] = resource_name(name, path)
        settings[name] = f"${{paths.{name}}}"
    if isinstance(rules, bool):
        settings["rules"] = "default" if rules else None
    elif rules is not None:
        settings["rules"] = rules if rules == "default" else config_path(rules)
    if seed is not None:
        settings["seed"] = "${training.seed}"
    fill_initialize(nlp, settings)

    options = ReadOptions(encoding, text_field, domain_field, skip_bad, unwrap)
    with (
        corpus_in_config(nlp, corpus, options),
        explained(config, *CONFIG_ERRORS),
        sharing(),
        _compiling_for(nlp),
        nlp.select_pipes(disable=list(util.get_sourced_components(nlp.config))),
    ):
        if is_loaded:
            keep(("teacher", nlp.config["paths"]["teacher"]), teacher)
        nlp.initialize()
    if is_loaded:
        nlp.config["paths"]["teacher"] = None
    return nlp


def _compiling_for(nlp: Language) -> AbstractContextManager[object]:
    """On a first run from a built-in base, a second core compiles what training needs late."""
    if not built_in_base(nlp.config["paths"].get("base")):
        return nullcontext()
    from ..general.build.first_run import compiling_aside

    return compiling_aside(terms="unseg_terms" in nlp.pipe_factories.values())


def load_general(components: str | Iterable[str] = "sentences") -> Language:
    """The general base as a pipeline. The first call builds the base.

    components: Any of "sentences", "tagger", "entities" and "terms", which need no corpus.
    """
    return _load_built_in(BUILT_IN, components, None)


def load_precise(
    components: str | Iterable[str] = "sentences", *, encoder: PathLike | None = None
) -> Language:
    """Like `load_general`, with the pretrained encoder. The first call downloads that.

    encoder: A folder with the encoder's files, which are then not downloaded.
    """
    config = {"nlp": {"tokenizer": {"encoder": config_path(encoder)}}} if encoder else None
    nlp = _load_built_in(BUILT_IN_PRECISE, components, config)
    heads_of(nlp.tokenizer).open()
    return nlp


def _load_built_in(
    base: Path, components: str | Iterable[str], config: Mapping[str, Any] | None
) -> Language:
    from ..general.build.first_run import compiling_aside

    nlp = create_pipeline(config, distinct_names(components), [], None)
    nlp.config["paths"]["base"] = built_in_base(base)
    nlp.config["initialize"]["tokenizer"]["base"] = "${paths.base}"
    with compiling_aside() as is_first_run:
        nlp.tokenizer.initialize(nlp=nlp, base=base)  # type: ignore[union-attr]
        for _, pipe in nlp.pipeline:
            if hasattr(pipe, "initialize"):
                pipe.initialize(list, nlp=nlp)
        if is_first_run:  # meanwhile, compile the components
            nlp(Doc(nlp.vocab, ["。"]))
    return nlp


def attach(nlp: Language, model: PathLike = "general") -> Language:
    """Put our tokenizer in the place of a pipeline's own, and return that pipeline.

    model: Any name that `base` takes. A saved pipeline brings its user dictionary and its grain.
    """
    if not isinstance(nlp, Language):
        raise SettingsError(f"attach takes a pipeline, as spacy.load gives it, not {nlp!r:.60}.")
    base = read_base(model)
    nlp.tokenizer = tokenizer = JointTokenizer(nlp.vocab, segmenter=base[0].settings)
    tokenizer.take_over(*base)
    nlp.config["nlp"]["tokenizer"] = {"@tokenizers": TOKENIZER}
    nlp.config["initialize"]["tokenizer"] = {}  # those were the arguments of the other one
    tokenizer.describe_in(nlp)
    return nlp


@util.registry.callbacks("spacy-unseg.CopyTokenizer.v1")
def create_copy_tokenizer(model: str | None) -> Callable[[Language], Language]:
    """Make a `before_init` callback that takes over an earlier pipeline's tokenizer, if given.

    `model` may also be "general", "precise" or "news".
    Unlike spacy.copy_from_base_model.v1 it brings the tokenizer's settings along, so the new
    config need not repeat them.
    """

    def copy_tokenizer(nlp: Language) -> Language:
        if built_in_base(model):
            nlp.tokenizer = tokenizer = JointTokenizer(nlp.vocab)
            nlp.config["nlp"]["tokenizer"] = {"@tokenizers": TOKENIZER}
            tokenizer.initialize(nlp=nlp, base=model)
        elif model is not None:
            base = util.load_model(model, vocab=nlp.vocab, exclude=["vocab"])
            nlp.tokenizer = base.tokenizer
            nlp.config["nlp"]["tokenizer"] = base.config.interpolate()["nlp"]["tokenizer"]
            if isinstance(base.tokenizer, JointTokenizer) and base.tokenizer.is_trained:
                base.tokenizer.describe_in(nlp)
        return nlp

    return copy_tokenizer


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}
