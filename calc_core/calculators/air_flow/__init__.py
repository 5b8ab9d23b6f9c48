"""The eight measures of Carpenter and Kissock, Managing Air Flow (2006)."""
