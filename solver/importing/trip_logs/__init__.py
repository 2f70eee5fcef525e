"""The parts of reading a trip log: its columns, their units, and its rows."""
