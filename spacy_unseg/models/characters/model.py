"""The trained character model: it cuts new text, and it is what gets saved."""

from dataclasses import asdict
from functools import cached_property
from typing import Any

import numpy as np

from ...kernels.ragged import Ragged
from ...kernels.trigrams import Trigrams, load_trigrams, trigram_arrays
from ...storage import Archive
from ...text.scan.units import BLANK, LETTERS
from .alphabet import UNKNOWN
from .decoder import DecoderTables, best_cuts
from .features import CUT_FEATURES, Inventory, Templates, compile_templates, count_features
from .listing import LONGEST_LISTED, ListIndex, Listing, index_listing
from .settings import CharacterSettings
from .text import TAGS, UnitText
from .weights import LIMIT, pack_lanes


class CharacterModel:
    """Frozen weights and trigrams. Safe to share between threads."""

    def __init__(
        self,
        inventory: Inventory,
        listing: Listing,
        weights: np.ndarray,
        trigrams: Trigrams,
        sides: np.ndarray,
        settings: CharacterSettings,
    ) -> None:
        """`weights` are from `quantize`. The tables that kernels read are built when needed."""
        self.inventory, self.listing, self.weights = inventory, listing, weights
        self.trigrams, self.sides, self.settings = trigrams, sides, settings

    def with_evidence(self, strings: np.ndarray, listing: Listing) -> "CharacterModel":
        """The same weights, with other clues and another word list."""
        inventory = self.inventory._replace(strings=strings)
        return CharacterModel(
            inventory, listing, self.weights, self.trigrams, self.sides, self.settings
        )

    @cached_property
    def templates(self) -> Templates:
        return compile_templates(self.inventory)

    @cached_property
    def index(self) -> ListIndex:
        return index_listing(self.listing)

    @cached_property
    def tables(self) -> DecoderTables:
        numbers = float(self.settings.alpha), float(self.settings.margin)
        weights = pack_lanes(self.weights)
        return DecoderTables(
            self.templates, self.index, weights, self.trigrams, self.sides, *numbers
        )

    def cuts(self, text: UnitText) -> np.ndarray:
        """uint8 (n + 1,): 1 where a word starts, and at the end."""
        return best_cuts(text, self.tables)

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        """The JSON values and arrays that `load` reads."""
        inventory = self.inventory
        return {"characters": asdict(self.settings)}, {
            "characters.kinds": inventory.kinds,
            "characters.adjacent": inventory.adjacent,
            "characters.gapped": inventory.gapped,
            "characters.strings": inventory.strings[:, 0],
            "characters.clues": inventory.strings[:, 1].astype(np.uint32),
            "characters.listed": self.listing.words.values,
            "characters.listed_offsets": self.listing.words.offsets,
            "characters.listed_counts": self.listing.counts,
            "characters.listed_tags": self.listing.tags,
            "characters.weights": self.weights,
            "characters.sides": self.sides,
            **trigram_arrays(self.trigrams, "characters.trigrams"),
        }

    @classmethod
    def load(cls, saved: Archive) -> "CharacterModel":
        def keys(name: str, dtype: type[np.generic], below: int | None = None) -> np.ndarray:
            """Distinct, so that a table made of them adds no two values up."""
            array = saved.array(f"characters.{name}", dtype, below=below)
            saved.check(np.all(array[1:] > array[:-1]) and array.all(), f"characters.{name}")
            return array

        kinds, strings = keys("kinds", np.int32, LETTERS + 1), keys("strings", np.int64)
        saved.check(BLANK not in kinds, "characters.kinds")
        letters = UNKNOWN + 1 + len(kinds)
        listed = saved.array("characters.listed", np.int32)
        offsets = saved.offsets("characters.listed_offsets", len(listed), most=LONGEST_LISTED)
        inventory = Inventory(
            kinds,
            keys("adjacent", np.int64),
            keys("gapped", np.int64),
            np.stack([strings, saved.array("characters.clues", np.uint32, strings.shape)], axis=1),
        )
        weights = saved.array(
            "characters.weights", np.int16, (None, TAGS - 1), least=-LIMIT, below=LIMIT
        )
        shape = (len(offsets) - 1,)
        if saved.version == 1:  # its list has no counts, and its cut no weights
            counts, tags = np.ones(shape, np.float32), np.zeros(shape, np.uint8)
            weights = np.pad(weights, ((CUT_FEATURES, 0), (0, 0)))
        else:
            counts = saved.array("characters.listed_counts", np.float32, shape, least=1e-6)
            tags = saved.array("characters.listed_tags", np.uint8, shape, below=32)
        saved.check(len(weights) == count_features(inventory)[-1], "characters.weights")
        return cls(
            inventory,
            Listing(Ragged(listed, offsets), counts, tags),
            weights,
            load_trigrams(saved, "characters.trigrams", TAGS * letters),
            saved.array("characters.sides", np.uint8, (letters,)),
            saved.settings("characters", CharacterSettings),
        )
