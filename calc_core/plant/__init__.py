"""The forms of a whole site: its load balance, its measures and their summary."""
