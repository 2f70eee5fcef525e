"""The stated limits on what is read. Each is checked before the work that it guards."""

from solver.model.words import phrase

MEGABYTE = 1024 * 1024

MAX_FILE_BYTES = 100 * MEGABYTE
MAX_REGISTER_BYTES = 300 * MEGABYTE  # a charger list in CSV or JSON, which is read piece by piece
MAX_YAML_BYTES = 10 * MEGABYTE
MAX_XLS_BYTES = 15 * MEGABYTE  # the old format must be read whole before its rows can be counted
MAX_PLAN_BYTES = 30 * MEGABYTE
MAX_UNPACKED_BYTES = 250 * MEGABYTE  # all parts of a workbook together
MAX_CHARGER_ROWS = 300_000
MAX_DAY_CHARGERS = 2_000  # arcs grow with the square of the number of places
MAX_VANS = 10_000
MAX_COLUMNS = 1_000
MAX_CELLS = 10_000_000
MAX_CELL_CHARACTERS = 100_000
MAX_NESTING = 40
MAX_YAML_VALUES = 600_000  # with every alias written out
MAX_JSON_VALUES = 6_000_000

TOO_DEEP = phrase("nesting is deeper than the limit of 40 levels")
