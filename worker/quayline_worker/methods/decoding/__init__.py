"""From a genome's requests to a plan that keeps the model's rules, for all the papers."""
