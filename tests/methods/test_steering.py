import pytest

from quayline.analysis.run_notes import steering_notes
from quayline.planning.methods import METHODS


@pytest.mark.parametrize(
    ("name", "objectives", "warned"),
    [
        ("shanghai-11", "cranes port_time", "mpso pso"),
        ("congested-10", "port_time robustness", "aemohco mohco mpso pso ga hpso hsa"),
        ("congested-10", "cost", ""),
        ("shifting-15", "cost", "moga-sa nsga2 spea2 ga hpso hsa"),
        ("shifting-15", "port_time", ""),
        ("tidal-6", "cranes", "mpso pso ga hpso hsa"),
        ("service-20", "dissatisfaction", "moga-sa nsga2 spea2 ga hpso hsa"),
        ("harbour-replan", "changes", "aemohco mohco moga-sa nsga2 spea2 mpso pso ga hpso hsa"),
    ],
)
def test_a_note_is_given_for_just_the_methods_that_cannot_steer(name, objectives, warned, example):
    week = example(name)
    noted = [method for method in METHODS if steering_notes(method, week, objectives.split())]
    assert noted == warned.split()
