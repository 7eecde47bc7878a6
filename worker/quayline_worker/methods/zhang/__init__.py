"""Zhang and others 2025: cuckoo search, reconstructed from an outline."""
