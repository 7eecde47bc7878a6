"""Reading schedules and tide tables as planners have them, and writing plans for spreadsheets."""
