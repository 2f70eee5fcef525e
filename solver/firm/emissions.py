"""The firm's factors for CO2. The defaults are assumed round figures."""

from solver.firm.store import Firm, Shelf
from solver.model.base import Amount, Value, setting


class Emissions(Value):
    kg_per_kwh: Amount = setting(
        "CO2 of power", "Your supplier states it.", unit="kg/kWh", default=0.25
    )
    litres_per_100_km: Amount = setting(
        "Fuel", "Of vans without a battery.", unit="l/100 km", default=9.0
    )
    kg_per_litre: Amount = setting("CO2 of fuel", unit="kg/l", default=2.65)

    @property
    def kg_per_km(self) -> float:
        return self.litres_per_100_km / 100 * self.kg_per_litre


EMISSIONS = Shelf("emissions", Emissions)


def emissions_of(firm: Firm) -> Emissions:
    return firm.get(EMISSIONS, "") or Emissions()
