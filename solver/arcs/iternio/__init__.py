"""Arcs and chargers from Iternio's Planning API, which bills for each plan."""
