"""From options to a config, and from the config to an untrained pipeline."""

import configparser
import inspect
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from catalogue import RegistryError
from spacy import util
from spacy.language import Language
from thinc.api import Config, ConfigValidationError

from ..components.language import NAME as BATCHED_PIPE
from ..errors import InputError, SettingsError, UnsegError
from ..general import built_in_base, is_general

TOKENIZER = "spacy-unseg.JointTokenizer.v1"
COMPONENTS = ("sentences", "overlap", "tagger", "entities", "terms", "senses")
"""In the order in which they run. The factory of each is `unseg_<name>`."""

PathLike = str | os.PathLike[str]
CONFIG_ERRORS = (ConfigValidationError, RegistryError, configparser.Error)


def distinct_names(names: str | Iterable[str]) -> list[str]:
    """A list of distinct names from a list, or from one string with commas of either width."""
    if isinstance(names, str):
        names = names.replace("，", ",").replace("、", ",").split(",")
    return list(dict.fromkeys(name.strip() for name in names if name.strip()))


def resource_name(name: str, path: PathLike) -> str:
    """The built-in resource and a pipeline package keep their names."""
    is_model = name in ("base", "teacher")
    is_package = is_model and not Path(path).exists() and util.is_package(str(path))
    is_built_in = built_in_base(path) if is_model else name == "lexicon" and is_general(path)
    return str(path) if is_package or is_built_in else config_path(path)


def config_path(path: PathLike) -> str:
    """The path as a config can hold it, valid from any working directory."""
    absolute = str(Path(path).expanduser().absolute())
    if "${" in absolute:
        raise InputError(
            f"{absolute}: a spaCy config reads '${{' as a variable. Rename the file, or link to it."
        )
    return absolute


@contextmanager
def explained(source: object, *kinds: type[Exception]) -> Iterator[None]:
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


def create_pipeline(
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
    with explained(source, *CONFIG_ERRORS, ValueError, LookupError, TypeError, AttributeError):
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


def learners(nlp: Language) -> Iterator[tuple[dict[str, Any], set[str]]]:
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


def fill_initialize(nlp: Language, settings: dict[str, Any]) -> None:
    """Give each setting to the parts that take it.

    A lexicon goes to the first only: behind our tokenizer, a component uses the learned one.
    """
    used: set[str] = set()
    for block, arguments in learners(nlp):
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
