"""The sentences of turn-by-turn instructions. Each is whole, so that any language can order it."""

from functools import cache, partial

from solver.model.words import Words


@cache
def manoeuvres(language: str) -> dict[str, tuple[str, ...]]:
    """For each: the sentence with no street, onto a street, and to stay on one, with its gaps."""
    words = partial(Words(language), street="{street}", exit="{exit}", heading="{heading}")
    return {
        "depart": (words("Head {heading}"), words("Head {heading} on {street}")),
        "arrive": (words("Arrive"),),
        "arrive left": (words("Arrive; the stop is on your left"),),
        "arrive right": (words("Arrive; the stop is on your right"),),
        "ferry": (words("Take the ferry"), words("Take the ferry ({street})")),
        "turn left": (
            words("Turn left"),
            words("Turn left onto {street}"),
            words("Turn left to stay on {street}"),
        ),
        "turn right": (
            words("Turn right"),
            words("Turn right onto {street}"),
            words("Turn right to stay on {street}"),
        ),
        "turn slight left": (
            words("Bear left"),
            words("Bear left onto {street}"),
            words("Bear left to stay on {street}"),
        ),
        "turn slight right": (
            words("Bear right"),
            words("Bear right onto {street}"),
            words("Bear right to stay on {street}"),
        ),
        "turn sharp left": (
            words("Turn sharp left"),
            words("Turn sharp left onto {street}"),
            words("Turn sharp left to stay on {street}"),
        ),
        "turn sharp right": (
            words("Turn sharp right"),
            words("Turn sharp right onto {street}"),
            words("Turn sharp right to stay on {street}"),
        ),
        "turn uturn": (
            words("Make a U-turn"),
            words("Make a U-turn onto {street}"),
            words("Make a U-turn to stay on {street}"),
        ),
        "straight": (
            words("Continue straight"),
            words("Continue straight onto {street}"),
            words("Continue straight to stay on {street}"),
        ),
        "new name": (
            words("Continue"),
            words("Continue onto {street}"),
            words("Continue to stay on {street}"),
        ),
        "end of road left": (
            words("At the end of the road, turn left"),
            words("At the end of the road, turn left onto {street}"),
            words("At the end of the road, turn left to stay on {street}"),
        ),
        "end of road right": (
            words("At the end of the road, turn right"),
            words("At the end of the road, turn right onto {street}"),
            words("At the end of the road, turn right to stay on {street}"),
        ),
        "fork left": (
            words("Keep left at the fork"),
            words("Keep left at the fork onto {street}"),
            words("Keep left at the fork to stay on {street}"),
        ),
        "fork right": (
            words("Keep right at the fork"),
            words("Keep right at the fork onto {street}"),
            words("Keep right at the fork to stay on {street}"),
        ),
        "merge": (words("Merge"), words("Merge onto {street}"), words("Merge to stay on {street}")),
        "on ramp": (
            words("Take the slip road"),
            words("Take the slip road onto {street}"),
            words("Take the slip road to stay on {street}"),
        ),
        "on ramp left": (
            words("Take the slip road on the left"),
            words("Take the slip road on the left onto {street}"),
            words("Take the slip road on the left to stay on {street}"),
        ),
        "on ramp right": (
            words("Take the slip road on the right"),
            words("Take the slip road on the right onto {street}"),
            words("Take the slip road on the right to stay on {street}"),
        ),
        "off ramp": (
            words("Take the exit"),
            words("Take the exit onto {street}"),
            words("Take the exit to stay on {street}"),
        ),
        "numbered exit": (words("Take exit {exit}"), words("Take exit {exit} onto {street}")),
        "roundabout": (
            words("At the roundabout, take the {exit} exit"),
            words("At the roundabout, take the {exit} exit onto {street}"),
        ),
        "enter roundabout": (
            words("Enter the roundabout"),
            words("Enter the roundabout onto {street}"),
        ),
        "exit roundabout": (
            words("Leave the roundabout"),
            words("Leave the roundabout onto {street}"),
        ),
        "leave ferry": (words("Drive off the ferry"), words("Drive off the ferry onto {street}")),
    }


def heading(bearing: float, words: Words) -> str:
    """As it stands in "Head {heading}"."""
    points = (
        words("north"),
        words("north-east"),
        words("east"),
        words("south-east"),
        words("south"),
        words("south-west"),
        words("west"),
        words("north-west"),
    )
    return points[round(bearing / 45) % 8]


def ordinal(number: int, words: Words) -> str:
    """Of a roundabout's exit."""
    first = {1: words("1st"), 2: words("2nd"), 3: words("3rd")}
    return first.get(number) or words("{number}th", number=number)
