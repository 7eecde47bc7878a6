"""Working with weekly windows: filling in calls, proposing windows, and finding a slot."""
