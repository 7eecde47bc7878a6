"""Forms that edit planning records: what is typed is kept, and errors point at their field."""
