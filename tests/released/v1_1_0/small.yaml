format: 1
depots: [{id: hub, lat: 55.7, lon: 13.2}]
vehicles:
  - {id: van, battery_kwh: 37, consumption_kwh_per_km: 0.2, typecode: "nissan:env200:18:40:none"}
customers:
  - {id: a, lat: 55.72, lon: 13.25}
  - {id: b, lat: 55.75, lon: 13.18}
search: {iterations: 20, threads: 1}
