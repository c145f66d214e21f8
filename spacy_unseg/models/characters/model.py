"""The trained character model: it cuts new text, and it is what gets saved."""

from dataclasses import asdict
from typing import Any

import numpy as np

from ...kernels.ragged import Ragged
from ...kernels.trigrams import Trigrams, load_trigrams, trigram_arrays
from ...storage import Archive
from ...text.units import BLANK, LETTERS
from .alphabet import UNKNOWN
from .decoder import Joint, best_cuts
from .features import LONGEST_LISTED, Inventory, compile_templates
from .settings import CharacterSettings
from .text import TAGS, UnitText
from .weights import LIMIT, pack_lanes


class CharacterModel:
    """Frozen weights and trigrams. Safe to share between threads."""

    def __init__(
        self,
        inventory: Inventory,
        weights: np.ndarray,
        trigrams: Trigrams,
        sides: np.ndarray,
        settings: CharacterSettings,
    ) -> None:
        """`weights` are from `quantize`."""
        self.inventory, self.weights = inventory, weights
        self.trigrams, self.settings = trigrams, settings
        self.templates = compile_templates(inventory)
        self.joint = Joint(
            tuple(self.templates),
            pack_lanes(weights),
            tuple(trigrams),
            sides,
            float(settings.alpha),
            float(settings.margin),
        )

    def cuts(self, text: UnitText) -> np.ndarray:
        """uint8 (n + 1,): 1 where a word starts, and at the end."""
        return best_cuts(text, self.joint)

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        """The JSON values and arrays that `load` reads."""
        inventory = self.inventory
        return {"characters": asdict(self.settings)}, {
            "characters.kinds": inventory.kinds,
            "characters.adjacent": inventory.adjacent,
            "characters.gapped": inventory.gapped,
            "characters.strings": inventory.strings[:, 0],
            "characters.clues": inventory.strings[:, 1].astype(np.uint32),
            "characters.listed": inventory.listed.values,
            "characters.listed_offsets": inventory.listed.offsets,
            "characters.weights": self.weights,
            "characters.sides": self.joint.sides,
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
            Ragged(listed, offsets),
        )
        model = cls(
            inventory,
            saved.array(
                "characters.weights", np.int16, (None, TAGS - 1), least=-LIMIT, below=LIMIT
            ),
            load_trigrams(saved, "characters.trigrams", TAGS * letters),
            saved.array("characters.sides", np.uint8, (letters,)),
            saved.settings("characters", CharacterSettings),
        )
        saved.check(len(model.weights) == model.templates.size, "characters.weights")
        return model
