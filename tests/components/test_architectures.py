import numpy as np
import pytest
from spacy.util import registry
from thinc.api import Adam

from spacy_unseg.errors import SettingsError

create = registry.architectures.get("spacy-unseg.MaxEnt.v1")
FEATURES = np.arange(22, dtype=np.int32).reshape(2, 11)


def test_features_have_the_papers_values():
    model = create().initialize(X=FEATURES)
    weights = np.random.default_rng(0).normal(size=(22, 4)).astype(np.float32)
    model.set_param("W", weights)
    values = np.array([1, 1, 2, 1, 1, 1, 3, 3, 1, 1, 1])
    scores, backprop = model.begin_update(FEATURES)
    assert np.allclose(scores, values @ weights[FEATURES], atol=1e-5)
    backprop(np.ones((2, 4), np.float32))
    assert model.get_grad("W")[:, 0].tolist() == [*values, *values]


def test_thincs_own_optimizer_trains_it():
    model, optimizer = create().initialize(X=FEATURES), Adam(0.01)
    truth = np.eye(4, dtype=np.float32)[[3, 1]]
    for _ in range(5):
        scores, backprop = model.begin_update(FEATURES)
        backprop(model.ops.softmax(scores) - truth)
        model.finish_update(optimizer)
    assert model.predict(FEATURES).argmax(axis=1).tolist() == [3, 1]


def test_what_is_out_of_range_is_refused():
    model = create().initialize(X=FEATURES)
    with pytest.raises(ValueError, match="from 0 to 21"):
        model.predict(FEATURES + 1)
    with pytest.raises(ValueError, match="shape"):
        model.begin_update(FEATURES)[1](np.ones((1, 4), np.float32))
    with pytest.raises(SettingsError, match="centre_pairs must be 0 to 100"):
        create(centre_pairs=-1.0)
