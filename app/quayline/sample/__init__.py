"""A fictional terminal with a busy week ahead of it, for a first visit."""

from quayline.sample.week import sample_problem

__all__ = ["sample_problem"]
