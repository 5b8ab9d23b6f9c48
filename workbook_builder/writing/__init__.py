"""Turns laid-out sheets into the bytes of an xlsx file."""
