"""Jiao and others 2018: tides, with crane counts that vary over time."""
