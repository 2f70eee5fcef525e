"""The import dialog's phrases that name what is imported, by the key of the table's kind."""

from solver.model.words import tr, trn


def title(kind: str, file: str) -> str:
    return {
        "customers": tr("Import orders from {file}", file=file),
        "chargers": tr("Import chargers from {file}", file=file),
        "trips": tr("Learn from the trips in {file}", file=file),
    }[kind]


def button(kind: str, count: int) -> str:
    if not count:
        return tr("Lear&n") if kind == "trips" else tr("&Import")
    return {
        "customers": trn("&Import {count:,} order", "&Import {count:,} orders", count),
        "chargers": trn("&Import {count:,} charger", "&Import {count:,} chargers", count),
        "trips": trn("Lear&n from {count:,} trip", "Lear&n from {count:,} trips", count),
    }[kind]


def replacing(kind: str, count: int) -> str:
    if kind == "chargers":
        return trn(
            "&Replace the day's {count:,} charger", "&Replace the day's {count:,} chargers", count
        )
    return trn("&Replace the day's {count:,} order", "&Replace the day's {count:,} orders", count)


def imported(kind: str, count: int) -> str:
    if kind == "chargers":
        return trn("Imported {count:,} charger.", "Imported {count:,} chargers.", count)
    return trn("Imported {count:,} order.", "Imported {count:,} orders.", count)


def columns_needed(kind: str) -> str:
    if kind == "trips":
        return tr(
            "Above the columns, choose which hold the distance and the energy, or the times and "
            "the trips' ends."
        )
    return tr("Above the columns, choose which hold the position or the address.")
