"""From options to a config, and from the config to a trained pipeline."""

import configparser
import inspect
import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from typing import Any

from catalogue import RegistryError
from spacy import util
from spacy.language import Language
from spacy.tokens import Doc
from thinc.api import Config, ConfigValidationError

from .bridge.docs import heads_of
from .components.language import NAME as BATCHED_PIPE
from .components.opening import read_base
from .components.sharing import keep, sharing
from .components.tokenizer import JointTokenizer
from .errors import InputError, SettingsError, UnsegError
from .files import Document, ReadOptions
from .files.corpus import read_once
from .files.prose.wrapping import WrapCheck
from .files.prose.wrapping import unwrap as unwrap_lines
from .files.raw.streams import is_stream
from .general import BUILT_IN, BUILT_IN_PRECISE, PRECISE, built_in_base, is_general
from .writing import spool

TOKENIZER = "spacy-unseg.JointTokenizer.v1"
READER = "spacy-unseg.Corpus.v1"
COMPONENTS = ("sentences", "overlap", "tagger", "entities", "terms", "senses")
"""In the order in which they run. The factory of each is `unseg_<name>`."""

PathLike = str | os.PathLike[str]
Source = PathLike | Iterable[os.PathLike[str]] | Iterable[str | Document]
_LOADED_TEACHER = "<pipeline>"
_CONFIG_ERRORS = (ConfigValidationError, RegistryError, configparser.Error)
_encode = json.JSONEncoder(ensure_ascii=False).encode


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
    components = _names(components) + ["tagger"] * bool(tagged)
    nlp = _create(config, components, _names(targets), seed, encoder=encoder)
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
        nlp.config["paths"][name] = _resource(name, path)
        settings[name] = f"${{paths.{name}}}"
    if isinstance(rules, bool):
        settings["rules"] = "default" if rules else None
    elif rules is not None:
        settings["rules"] = rules if rules == "default" else _config_path(rules)
    if seed is not None:
        settings["seed"] = "${training.seed}"
    _fill_initialize(nlp, settings)

    options = ReadOptions(encoding, text_field, domain_field, skip_bad, unwrap)
    with (
        _corpus_in_config(nlp, corpus, options),
        _explained(config, *_CONFIG_ERRORS),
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
    from .general.build.first_run import compiling_aside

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
    config = {"nlp": {"tokenizer": {"encoder": _config_path(encoder)}}} if encoder else None
    nlp = _load_built_in(BUILT_IN_PRECISE, components, config)
    heads_of(nlp.tokenizer).open()
    return nlp


def _load_built_in(
    base: Path, components: str | Iterable[str], config: Mapping[str, Any] | None
) -> Language:
    from .general.build.first_run import compiling_aside

    nlp = _create(config, _names(components), [], None)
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


def _names(names: str | Iterable[str]) -> list[str]:
    """A list of distinct names from a list, or from one string with commas of either width."""
    if isinstance(names, str):
        names = names.replace("，", ",").replace("、", ",").split(",")
    return list(dict.fromkeys(name.strip() for name in names if name.strip()))


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _resource(name: str, path: PathLike) -> str:
    """The built-in resource and a pipeline package keep their names."""
    is_model = name in ("base", "teacher")
    is_package = is_model and not Path(path).exists() and util.is_package(str(path))
    is_built_in = built_in_base(path) if is_model else name == "lexicon" and is_general(path)
    return str(path) if is_package or is_built_in else _config_path(path)


def _config_path(path: PathLike) -> str:
    """The path as a config can hold it, valid from any working directory."""
    absolute = str(Path(path).expanduser().absolute())
    if "${" in absolute:
        raise InputError(
            f"{absolute}: a spaCy config reads '${{' as a variable. Rename the file, or link to it."
        )
    return absolute


@contextmanager
def _explained(source: object, *kinds: type[Exception]) -> Iterator[None]:
    """Turn spaCy's complaints about a config into one SettingsError."""
    try:
        yield
    except UnsegError:
        raise
    except kinds as error:
        if isinstance(error, ConfigValidationError):
            error = ConfigValidationError.from_error(error, show_config=False)
        where = f"The config {source}" if isinstance(source, str | os.PathLike) else "The config"
        raise SettingsError(f"{where} is not valid: {str(error).strip()}") from error


def _create(
    source: PathLike | Mapping[str, Any] | None,
    components: list[str],
    targets: list[str],
    seed: int | None,
    *,
    encoder: bool = False,
) -> Language:
    """Build the untrained pipeline. `encoder` is for senses, unless the config says otherwise."""
    for name in components:
        if name not in COMPONENTS:
            raise SettingsError(f"Unknown component {name!r}. Choose from {', '.join(COMPONENTS)}.")
    if seed is not None and not 0 <= seed < 2**32:
        raise SettingsError(f"The seed must be from 0 to {2**32 - 1}, not {seed}.")
    # spaCy looks up what a config holds without checking its shape first.
    with _explained(source, *_CONFIG_ERRORS, ValueError, LookupError, TypeError, AttributeError):
        config = _read_config(source)
        _add_components(config, components, targets)
        if seed is not None:
            config.setdefault("system", {})["seed"] = seed
            config.setdefault("training", {})["seed"] = "${system.seed}"
        nlp = util.load_model_from_config(config, auto_fill=True)
    for name, pipe in nlp.components if encoder else ():
        block = config["components"][name]
        if block.get("factory") == "unseg_senses" and "encoder" not in block:
            senses: Any = pipe
            senses.encoder = nlp.get_pipe_config(name)["encoder"] = not senses.settings.chains_run
    return nlp


def _read_config(source: PathLike | Mapping[str, Any] | None) -> Config:
    config = Config(is_interpolated=False, section_order=util.CONFIG_SECTION_ORDER)
    if isinstance(source, str | os.PathLike):
        try:
            config.from_str(Path(source).read_text(encoding="utf-8-sig"), interpolate=False)
        except OSError as error:
            raise SettingsError(f"Cannot read the config {source}: {error.strerror}.") from error
    elif source is not None:
        config = config.merge(dict(source))
    section = config.setdefault("nlp", {})
    if section.setdefault("lang", "zh") == "zh":
        section.setdefault("tokenizer", {}).setdefault("@tokenizers", TOKENIZER)
        if section["tokenizer"]["@tokenizers"] == TOKENIZER:
            section.setdefault("after_creation", {"@callbacks": BATCHED_PIPE})
    return config


def _add_components(config: Config, components: list[str], targets: list[str]) -> None:
    if "entities" in components:
        components = [*components, "tagger"]
    pipeline = config["nlp"].setdefault("pipeline", [])
    blocks = config.setdefault("components", {})
    position = len(pipeline)
    for name in reversed(COMPONENTS):
        factory = f"unseg_{name}"
        present = [pipe for pipe in pipeline if blocks.get(pipe, {}).get("factory") == factory]
        gets_targets = name == "senses" and bool(targets)
        if present:
            position = pipeline.index(present[0])
        elif name in components or gets_targets:
            pipeline.insert(position, factory)
            blocks.setdefault(factory, {})["factory"] = factory
        if gets_targets:
            blocks[pipeline[position]]["targets"] = targets


def _learners(nlp: Language) -> Iterator[tuple[dict[str, Any], set[str]]]:
    """The [initialize] block, and the arguments that it may hold, of each part that learns."""
    blocks = nlp.config["initialize"]
    if hasattr(nlp.tokenizer, "initialize"):
        yield blocks["tokenizer"], set(inspect.signature(nlp.tokenizer.initialize).parameters)
    sourced = util.get_sourced_components(nlp.config)
    for name, pipe in nlp.pipeline:
        if name in sourced:
            continue
        if nlp.get_pipe_meta(name).factory.startswith("unseg_") and hasattr(pipe, "initialize"):
            arguments = inspect.signature(pipe.initialize).parameters  # type: ignore[attr-defined]
            yield blocks["components"].setdefault(name, {}), set(arguments)
        elif getattr(pipe, "is_trainable", False):
            raise SettingsError(
                f"The component {name!r} learns from labels. Run this config with `spacy train`."
            )


def _fill_initialize(nlp: Language, settings: dict[str, Any]) -> None:
    """Give each setting to the parts that take it.

    A lexicon goes to the first only: behind our tokenizer, a component uses the learned one.
    """
    used: set[str] = set()
    for block, arguments in _learners(nlp):
        taken = (arguments & set(settings)) - (used & {"lexicon"})
        block.update({name: settings[name] for name in sorted(taken)})
        used |= taken
        if "seed" in arguments:
            block.setdefault("seed", "${training.seed}")
    for name in (
        "base",
        "teacher",
        "lexicon",
        "segmented",
        "user_dict",
        "corrections",
        "stop_words",
    ):
        if name in settings and name not in used:
            raise SettingsError(f"Nothing in this config's pipeline can use `{name}`.")


@contextmanager
def _corpus_in_config(nlp: Language, corpus: Source | None, options: ReadOptions) -> Iterator[None]:
    """Point every part that learns at the corpus.

    What can be read only once is kept in a file meanwhile. The config forgets that file.
    """
    blocks = [block for block, arguments in _learners(nlp) if "corpus" in arguments]
    if not blocks:
        raise SettingsError(f"Nothing in this config's pipeline learns from text. Use {TOKENIZER}.")
    readers = []
    for block in blocks:
        reader = block.get("corpus")
        if not (isinstance(reader, dict) and reader.get("@readers") == READER):
            if corpus is None and reader is not None:
                continue
            reader = block["corpus"] = {"@readers": READER}
        if corpus is not None or "path" not in reader:
            reader["path"] = "${paths.corpus}"
        reader.update({name: value for name, value in asdict(options).items() if value})
        readers.append(reader)
    paths = nlp.config["paths"]
    paths.setdefault("corpus", None)
    if corpus is None:
        yield
        return

    files = _as_files(corpus)
    if files and not any(map(is_stream, files)):
        names = [_config_path(file) for file in files]
        paths["corpus"] = names if len(names) > 1 else names[0]
        yield
        return

    stated = [dict(reader) for reader in readers]
    if files:
        fields = {name: stated[0][name] for name in asdict(options) if name in stated[0]}
        corpus = read_once(files, ReadOptions(**fields))
    elif options.unwrap:
        corpus = _unwrapped(corpus)  # type: ignore[arg-type]
    else:
        corpus = _watched(corpus)  # type: ignore[arg-type]
    with spool(_as_jsonl(corpus), "corpus.jsonl") as copy:  # type: ignore[arg-type]
        paths["corpus"] = _config_path(copy)
        for reader in readers:
            reader.update(encoding="utf-8", text_field=None, domain_field=None, unwrap=False)
        yield
    paths["corpus"] = None
    for reader, original in zip(readers, stated, strict=True):
        reader.clear()
        reader.update(original)


def _as_files(corpus: Source) -> list[Path]:
    """The files that `corpus` names; none if it holds texts."""
    if isinstance(corpus, str | os.PathLike):
        return [Path(corpus)]
    if isinstance(corpus, list | tuple):
        if all(isinstance(item, os.PathLike) for item in corpus):
            return [Path(item) for item in corpus]
        # Unlike Path.is_file, this is simply False for a text too long to be a name.
        if all(isinstance(item, str) and os.path.isfile(item) for item in corpus):  # noqa: PTH113
            raise InputError("A list of strings is read as texts. Give files as a list of Paths.")
    return []


def _unwrapped(corpus: Iterable[Any]) -> Iterator[Any]:
    """Strings that follow each other are taken as the lines of one file."""
    for are_strings, items in groupby(corpus, lambda item: isinstance(item, str)):
        if are_strings:
            yield from unwrap_lines(line for text in items for line in text.splitlines() or [""])
            continue
        for item in items:
            is_text = isinstance(item, Document) and isinstance(item.text, str)
            yield item._replace(text="\n".join(_unwrapped([item.text]))) if is_text else item


def _watched(corpus: Iterable[Any]) -> Iterator[Any]:
    """Warn if `_unwrapped` is called for."""
    check = WrapCheck()
    for are_strings, items in groupby(corpus, lambda item: isinstance(item, str)):
        yield from (check.watch if are_strings else iter)(items)
    check.warn()


def _as_jsonl(corpus: Iterable[object]) -> Iterator[bytes]:
    empty = True
    for number, item in enumerate(corpus, start=1):
        text, domain = item if isinstance(item, Document) else (item, None)
        if not isinstance(text, str):
            raise InputError(
                f"Item {number} of the corpus is of type {type(text).__name__}. "
                "Give strings or Documents, or else a list of nothing but Paths."
            )
        if text.strip():
            empty = False
            record = _encode(text if domain is None else {"text": text, "domain": domain})
            # A lone surrogate is written as its JSON escape, for the reader to judge.
            yield f"{record}\n".encode("utf-8", "backslashreplace")
    if empty:
        raise InputError("The corpus is empty. Give it some Chinese text to learn from.")
