format: 1
depots: [{id: hub, lat: 0, lon: 10}]
vehicles: [{id: van, model: Own van}]
customers: [{id: a, lat: 0, lon: 10.02}]
arcs: {source: roads, region: region}
search: {iterations: 20, threads: 1}
