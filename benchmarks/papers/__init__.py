"""The experiments of five papers, which docs/papers.md sets beside the papers' own figures."""
