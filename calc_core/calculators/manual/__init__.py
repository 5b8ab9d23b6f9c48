"""The calculators of Energy, Mines and Resources Canada, Process Furnaces, Dryers and Kilns."""
