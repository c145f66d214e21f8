import pytest


@pytest.fixture(autouse=True)
def _never_the_users_base(small_base):
    pass
