"""Links that start driving directions, or a phone call."""

import re
from typing import NamedTuple
from urllib.parse import quote

from solver.model.directions import LatLon
from solver.model.words import printable


class Navigator(NamedTuple):
    title: str
    link: str  # which the position ends


# None of them names a starting point, so each app starts from where the phone is. Without its
# travel mode and action, Google's link would only preview a way, perhaps one on foot.
NAVIGATORS = {
    "google": Navigator(
        "Google Maps",
        "https://www.google.com/maps/dir/?api=1&travelmode=driving&dir_action=navigate&destination=",
    ),
    "apple": Navigator("Apple Maps", "https://maps.apple.com/?dirflg=d&daddr="),
    "waze": Navigator("Waze", "https://waze.com/ul?navigate=yes&ll="),
}

_NUMBER = re.compile(r"\+?\(?\+?[0-9][0-9\s().\u2010-\u2015/-]*")
_FEWEST_DIGITS, _MOST_DIGITS = 5, 17  # the longest number there is, with 00 in front
_WHOLE_NUMBER_DIGITS = 7  # fewer than these before a slash are an area code


def navigation_link(position: LatLon, navigator: str) -> str:
    return NAVIGATORS[navigator].link + "{:.5f}%2C{:.5f}".format(*position)


def call_link(phone: str) -> str:
    """A link that dials the first number in a text. Empty if there is none."""
    for found in _NUMBER.findall(phone):
        abroad = "+" in found
        digits = ""
        # In +44 (0)20 the zero is only dialled without the country's code.
        for part in (found.replace("(0)", "") if abroad else found).split("/"):
            if len(digits) < _WHOLE_NUMBER_DIGITS:
                digits += re.sub("[^0-9]", "", part)
        if _FEWEST_DIGITS <= len(digits) <= _MOST_DIGITS:
            return f"tel:{'+' if abroad else ''}{digits}"
    return ""


def message_link(phone: str, text: str) -> str:
    """With no number, the phone asks whom to send to. `?&` is what both kinds of phone take."""
    return (
        f"sms:{call_link(phone).removeprefix('tel:')}?&body={quote(printable(text) + ' ', safe='')}"
    )
