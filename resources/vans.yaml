# Common electric vans. A day's van takes these figures with `model: NAME`; its own keys win.
#
# They are starting values from public lists and the press, which disagree in places. None was
# checked with a manufacturer. Compare them with your van's papers.
#
# To change or add a van, put a file like this one, named vans.yaml, in Voltplan's data folder.
# It needs only `format`, and the vans and keys that differ.
#
# Sources:
#   kilowatt     Open EV Data (https://github.com/KilowattApp/open-ev-data), MIT with attribution
#   open-ev      https://github.com/open-ev-data/open-ev-data-dataset, CDLA-Permissive 2.0
#   chargeprice  https://github.com/chargeprice/open-ev-data, MIT
#   typecodes    Iternio's vehicle library of May 2022, as kept in
#                https://github.com/birkir/evrangev2. A code may since have been replaced.
# "From range" is the usable battery over the rated range, plus 15% because test cycles flatter.
# "Assumed" is a round figure for the size of van, with no source. All empty weights are assumed.
format: 1
vans:
  Citroën ë-Berlingo 50 kWh:
    battery_kwh: 46
    consumption_kwh_per_km: 0.192
    max_charge_kw: 100
    max_ac_kw: 11
    plugs: [ccs, type2]
    capacity: {kg: 700}
    mass_kg: 1700
    typecode: "opel:comboe:22:50:citroen"
    source: open-ev; consumption from range (275 km); payload assumed
  Citroën ë-Jumpy 75 kWh:
    battery_kwh: 68
    consumption_kwh_per_km: 0.257
    max_charge_kw: 100
    max_ac_kw: 11
    charge_curve: [[0, 100], [0.5, 100], [0.8, 60], [1, 30]]
    plugs: [ccs, type2]
    capacity: {kg: 900}
    mass_kg: 2100
    typecode: "peugeot:etraveler:21:75"
    source: kilowatt (passenger version); payload assumed; typecode of the sister e-Traveller
  Ford E-Transit 68 kWh:
    battery_kwh: 64
    consumption_kwh_per_km: 0.30
    max_charge_kw: 115
    max_ac_kw: 11.3
    plugs: [ccs, type2]
    capacity: {kg: 1758}
    mass_kg: 2500
    typecode: "ford:etransit:22:67:med"
    source: >-
      open-ev (others call 68 kWh usable; the payload is the heaviest version's); consumption
      assumed, between the rated range's 0.20 and Iternio's 0.41 at 110 km/h
  Ford E-Transit Courier:
    battery_kwh: 51
    consumption_kwh_per_km: 0.168
    max_charge_kw: 100
    max_ac_kw: 11
    plugs: [ccs, type2]
    capacity: {kg: 800}
    mass_kg: 1600
    source: open-ev; consumption from range (350 km)
  Maxus eDeliver 3 50 kWh:
    battery_kwh: 48
    consumption_kwh_per_km: 0.24
    max_charge_kw: 50
    max_ac_kw: 6.6
    plugs: [ccs, type2]
    capacity: {kg: 990}
    mass_kg: 1550
    typecode: "maxus:ed3:21:52"
    source: >-
      fleetmagazine.pt; consumption is the battery over its road test's 200 km; usable size and
      charging powers assumed
  Maxus EV80:
    battery_kwh: 56
    consumption_kwh_per_km: 0.35
    max_charge_kw: 28
    max_ac_kw: 6.6
    plugs: [ccs, type2]
    capacity: {kg: 900}
    mass_kg: 2550
    typecode: "maxus:ev80:18:56"
    source: kilowatt; payload assumed
  Mercedes-Benz eSprinter 113 kWh:
    battery_kwh: 113
    consumption_kwh_per_km: 0.325
    max_charge_kw: 115
    max_ac_kw: 11
    plugs: [ccs, type2]
    capacity: {kg: 1000}
    mass_kg: 3000
    source: >-
      motorsport-magazin.com, before the van's launch; consumption from range (400 km); payload
      and plugs assumed
  Mercedes-Benz eVito 41 kWh:
    battery_kwh: 35
    consumption_kwh_per_km: 0.262
    max_charge_kw: 7.2
    max_ac_kw: 7.2
    plugs: [type2]
    capacity: {kg: 1073}
    mass_kg: 2100
    typecode: "mercedes:evito:20:41:cargo"
    source: chargeprice (passenger version); payload from trasportoeuropa.it; usable size assumed
  Nissan e-NV200 40 kWh:
    battery_kwh: 37
    consumption_kwh_per_km: 0.218
    max_charge_kw: 46
    max_ac_kw: 6.6
    plugs: [chademo, type1, type2]
    capacity: {kg: 694}
    mass_kg: 1550
    typecode: "nissan:env200:18:40:none"
    source: >-
      kilowatt (passenger version); AC power and payload from fr.motor1.com and carscoops.com;
      Type 2 posts need the van's own cable
  Nissan Townstar EV 45 kWh:
    battery_kwh: 45
    consumption_kwh_per_km: 0.20
    max_charge_kw: 80
    max_ac_kw: 11
    charge_curve: [[0, 80], [0.5, 80], [0.8, 40], [1, 16]]
    plugs: [ccs, type2]
    capacity: {kg: 600}
    mass_kg: 1700
    source: kilowatt (passenger version); payload assumed
  Peugeot e-Partner 50 kWh:
    battery_kwh: 45
    consumption_kwh_per_km: 0.225
    max_charge_kw: 100
    max_ac_kw: 11
    charge_curve: [[0, 100], [0.3, 97], [0.32, 78], [0.58, 78], [0.59, 60], [0.78, 55], [0.8, 27], [0.9, 27], [1, 11]]
    plugs: [ccs, type2]
    capacity: {kg: 700}
    mass_kg: 1700
    typecode: "opel:comboe:22:50"
    source: kilowatt; payload assumed; typecode of the sister Opel Combo-e
  Renault Kangoo E-Tech 45 kWh:
    battery_kwh: 45
    consumption_kwh_per_km: 0.20
    max_charge_kw: 80
    max_ac_kw: 11
    charge_curve: [[0, 80], [0.5, 80], [0.8, 40], [1, 16]]
    plugs: [ccs, type2]
    capacity: {kg: 600}
    mass_kg: 1700
    source: kilowatt (open-ev says 43 kWh and 50 kW); payload assumed
  Toyota Proace Electric 50 kWh:
    battery_kwh: 45
    consumption_kwh_per_km: 0.22
    max_charge_kw: 100
    max_ac_kw: 11
    charge_curve: [[0, 100], [0.3, 97], [0.32, 78], [0.58, 78], [0.59, 60], [0.78, 55], [0.8, 27], [0.9, 27], [1, 11]]
    plugs: [ccs, type2]
    capacity: {kg: 1000}
    mass_kg: 1900
    typecode: "toyota:proace:22:50"
    source: kilowatt; payload assumed; typecode of the passenger version
  Volkswagen ID. Buzz Cargo:
    battery_kwh: 77
    consumption_kwh_per_km: 0.223
    max_charge_kw: 170
    max_ac_kw: 11
    charge_curve: [[0, 150], [0.05, 170], [0.35, 170], [0.5, 130], [0.75, 85], [0.9, 50], [1, 25]]
    plugs: [ccs, type2]
    capacity: {kg: 650}
    mass_kg: 2350
    typecode: "volkswagen:idbuzz:23:77"
    source: kilowatt (passenger version; open-ev says 135 kW); payload assumed
