"""Reads gas bills and equipment lists as customers send them."""
