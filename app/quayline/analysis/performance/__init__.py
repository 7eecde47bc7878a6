"""How did we do? A schedule's record: what was planned beside what happened."""
