"""The plan as a list, to the right of the map."""
