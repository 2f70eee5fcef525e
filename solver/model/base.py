"""What all model values share: they are frozen, finite and describe their own fields."""

from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, Field

# Far beyond any real figure, yet small enough that sums and powers of it stay finite.
LARGEST = 1e9

Amount = Annotated[float, Field(ge=0, le=LARGEST)]
Positive = Annotated[float, Field(ge=1e-6, le=LARGEST)]
Share = Annotated[float, Field(ge=0, le=1)]
Id = Annotated[str, Field(min_length=1, max_length=200)]
Load = dict[str, Amount]


class Value(BaseModel):
    """A frozen value that rejects unknown keys, NaN and infinity."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        populate_by_name=True,
        serialize_by_alias=True,
        coerce_numbers_to_str=True,
        defer_build=True,
    )

    def replace(self, **changes: object) -> Self:
        """Return a validated copy with some fields changed."""
        return self.model_validate({**dict(self), **changes})


def setting(
    title: str,
    description: str = "",
    *,
    unit: str = "",
    advanced: bool = False,
    rare: bool = False,
    **field: Any,
) -> Any:
    """Declare a field once, with the words that forms and tables show for it.

    A field with the unit "%" holds a share from 0 to 1 and is shown as a percentage. An advanced
    one is folded away; a rare one too, until a day uses it. An order's rare fields in minutes can
    be columns of a sheet without more ado.
    """
    extra: dict[str, Any] = {"unit": unit, "advanced": advanced or rare, "rare": rare}
    return Field(title=title, description=description, json_schema_extra=extra, **field)
