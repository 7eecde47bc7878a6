"""The `quayline` command: the only part of the app that may import the worker."""
