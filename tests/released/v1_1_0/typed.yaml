# A day as someone would type it, with the keys that release 1.1.0 added.
format: 1
name: Onsdag i Lund
date: 2027-03-03
notes: |-
  Gate code 0451
  Not planned, for want of a position: Tailor, Thread Lane 8
depots:
  - {id: hub, name: Hub, lat: 55.70, lon: 13.20}
  - {id: home, lat: 55.68, lon: 13.10, loads: false}
vehicles:
  - id: north
    driver: Kim
    battery_kwh: 40
    consumption_kwh_per_km: 0.2
    capacity: {kg: 100}
    shift: 08:00-16:00
    break: [{minutes: 15, window: 09:30-11:00}, {minutes: 30, window: 12:00-13:30}]
    leave: early
    paid_hours: 2
    gross_kg: 3500
  - id: south
    driver: Alex
    battery_kwh: 40
    consumption_kwh_per_km: 0.2
    capacity: {kg: 100}
    shift: 08:00-16:00
    max_stops: 12
    top_speed_kmh: 90
  - {id: spare, battery_kwh: 30, consumption_kwh_per_km: 0.2, capacity: {kg: 100}, start_depot: home, returns: false}
customers:
  - {id: a, name: Åsa's café, address: Kajen 1, lat: 55.75, lon: 13.22, demand: {kg: 30}, service_min: 30, position: first}
  - {id: b, name: Florist, address: Rose Street 2, lat: 55.77, lon: 13.24, demand: {kg: 30}, service_min: 30, together: north, phone: "046 12"}
  - {id: c, name: Kiosk, address: The Square 3, lat: 55.76, lon: 13.19, demand: {kg: 30}, together: north, max_ride_min: 300}
  - {id: d, name: School, address: Chalk Road 4, lat: 55.65, lon: 13.22, demand: {kg: 30}, service_min: 30, notes: "2 × Chalk; Ring twice"}
  - {id: e, name: Dentist, address: Pearl Way 5, lat: 55.62, lon: 13.20, demand: {kg: 30}, service_min: 30, depot: hub}
  - {id: f, name: Garage, address: Spanner Road 6, lat: 55.63, lon: 13.24, demand: {kg: 30}, notes: "Check the address: planned at Spanner Road 8; Back door"}
  - {id: g, name: Foundry, address: Anvil Road 7, lat: 55.71, lon: 13.25, demand: {kg: 5}, skills: [crane]}
chargers:
  - {id: s1, lat: 55.74, lon: 13.35, power_kw: 150, weekly_hours: "Mo-Fr 06:00-22:00", max_height_m: 3}
rules: {confidence: 0.99}
search: {iterations: 200, threads: 1, seed: 7}
