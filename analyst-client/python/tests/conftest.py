import pytest

import gramshare


@pytest.fixture(scope="session")
def releases():
    return gramshare.example()


@pytest.fixture(scope="session")
def sites(releases):
    return [releases["north"], releases["south"]]
