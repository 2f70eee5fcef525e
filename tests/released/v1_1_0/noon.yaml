format: 1
name: Onsdag i Lund
notes: "Gate code 0451\nNot planned, for want of a position: Tailor, Thread Lane 8"
date: "2027-03-03"
depots:
- {id: hub, name: Hub, lat: 55.7, lon: 13.2}
- {id: home, lat: 55.68, lon: 13.1, loads: false}
vehicles:
- id: north
  driver: Kim
  battery_kwh: 40.0
  consumption_kwh_per_km: 0.2
  capacity: {kg: 100.0}
  shift: "08:00-16:00"
  break:
  - minutes: 15.0
    window: "09:30-11:00"
  - minutes: 30.0
    window: "12:00-13:30"
  leave: early
  paid_hours: 2.0
  gross_kg: 3500.0
- id: south
  driver: Alex
  battery_kwh: 40.0
  consumption_kwh_per_km: 0.2
  capacity: {kg: 100.0}
  shift: "08:20-16:00"
  max_stops: 12
  top_speed_kmh: 90.0
- id: spare
  battery_kwh: 30.0
  consumption_kwh_per_km: 0.2
  capacity: {kg: 100.0}
  start_depot: home
  returns: false
customers:
- id: a
  name: "Åsa's café"
  address: Kajen 1
  lat: 55.75
  lon: 13.22
  demand: {kg: 30.0}
  service_min: 30.0
  position: first
- id: b
  name: Florist
  address: Rose Street 2
  lat: 55.77
  lon: 13.24
  demand: {kg: 30.0}
  service_min: 30.0
  phone: "046 12"
  together: north
- id: c
  name: Kiosk
  address: The Square 3
  lat: 55.76
  lon: 13.19
  demand: {kg: 30.0}
  together: north
  max_ride_min: 300.0
- id: d
  name: School
  address: Chalk Road 4
  lat: 55.65
  lon: 13.22
  demand: {kg: 30.0}
  pickup: "d@spare"
  service_min: 30.0
  notes: "2 × Chalk; Ring twice"
- id: e
  name: Dentist
  address: Pearl Way 5
  lat: 55.62
  lon: 13.2
  demand: {kg: 30.0}
  pickup: "e@spare"
  service_min: 30.0
- id: f
  name: Garage
  address: Spanner Road 6
  lat: 55.63
  lon: 13.24
  demand: {kg: 30.0}
  pickup: "f@spare"
  notes: "Check the address: planned at Spanner Road 8; Back door"
- id: g
  name: Foundry
  address: Anvil Road 7
  lat: 55.71
  lon: 13.25
  demand: {kg: 5.0}
  skills: [crane]
- id: "d@spare"
  name: Pickup at spare for School
  lat: 55.69659523174782
  lon: 13.201361907300873
  service_min: 1.0
  parking_min: 5.0
- id: "e@spare"
  name: Pickup at spare for Dentist
  lat: 55.69659523174782
  lon: 13.201361907300873
  service_min: 1.0
  parking_min: 5.0
- id: "f@spare"
  name: Pickup at spare for Garage
  lat: 55.69659523174782
  lon: 13.201361907300873
  service_min: 1.0
  parking_min: 5.0
chargers:
- id: s1
  lat: 55.74
  lon: 13.35
  power_kw: 150.0
  hours:
  - "06:00-22:00"
  weekly_hours: "Mo-Fr 06:00-22:00"
  max_height_m: 3.0
rules: {confidence: 0.99}
locks:
- vehicle: spare
  stops: []
  closed: true
under_way:
- vehicle: north
  lat: 55.75
  lon: 13.22
  time: 31649.71381629491
  soc: 0.941749472146
  done:
  - id: hub
    kind: depot
    name: Hub
    lat: 55.7
    lon: 13.2
    arrival: 28800.0
    start: 28800.0
    departure: 28800.0
    soc_arrival: 1.0
    soc_departure: 1.0
    load: {kg: 90.0}
  - id: a
    kind: customer
    name: "Åsa's café"
    lat: 55.75
    lon: 13.22
    arrival: 29849.71381629491
    start: 29849.71381629491
    departure: 31649.71381629491
    soc_arrival: 0.941749472146
    soc_departure: 0.941749472146
    km: 7.686587129927594
    drive_seconds: 1049.713816294907
    kwh: 2.3300211141660583
    source: estimate
    load: {kg: 60.0}
  on_board: [b, c]
- vehicle: spare
  lat: 55.69659523174782
  lon: 13.201361907300873
  time: "08:20"
  soc: 0.9099762640262979
  done:
  - id: home
    kind: depot
    lat: 55.68
    lon: 13.1
    arrival: 28800.0
    start: 28800.0
    departure: 28800.0
    soc_arrival: 1.0
    soc_departure: 1.0
    load: {kg: 0.0}
  - id: hub
    kind: depot
    name: Hub
    lat: 55.7
    lon: 13.2
    arrival: 29928.517179409566
    start: 29928.517179409566
    departure: 29928.517179409566
    soc_arrival: 0.915265278067
    soc_departure: 0.915265278067
    km: 8.926628755548759
    drive_seconds: 1128.517179409564
    kwh: 2.5420416579984035
    source: estimate
    load: {kg: 90.0}
  extra_km: 0.5234523635145326
  finished: true
search: {iterations: 200, seed: 7, threads: 1}
