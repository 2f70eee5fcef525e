format: 1
vans:
  Own van:
    battery_kwh: 61
    consumption_kwh_per_km: 0.23
