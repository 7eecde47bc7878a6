from pathlib import Path

import pytest

from quayline.planning.problem import Problem

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def example():
    return lambda name: Problem.model_validate_json((EXAMPLES / f"{name}.json").read_bytes())
