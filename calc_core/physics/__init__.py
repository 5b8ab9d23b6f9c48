"""Physical relations that several calculators share. Temperatures are in °F."""
