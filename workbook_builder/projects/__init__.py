"""A site and its measures as plain data, and the project files that hold them."""
