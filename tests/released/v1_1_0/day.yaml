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
  shift: "08:00-16:00"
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
  service_min: 30.0
  notes: "2 × Chalk; Ring twice"
- id: e
  name: Dentist
  address: Pearl Way 5
  lat: 55.62
  lon: 13.2
  demand: {kg: 30.0}
  service_min: 30.0
  depot: hub
- id: f
  name: Garage
  address: Spanner Road 6
  lat: 55.63
  lon: 13.24
  demand: {kg: 30.0}
  notes: "Check the address: planned at Spanner Road 8; Back door"
- id: g
  name: Foundry
  address: Anvil Road 7
  lat: 55.71
  lon: 13.25
  demand: {kg: 5.0}
  skills: [crane]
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
search: {iterations: 200, seed: 7, threads: 1}
