# The default. Prices are typical European figures, to be replaced by your own.
format: 1
currency: EUR
vehicle: 40
time: {rate: 28}
distance: {rate: 0.12}
energy: {rate: 0.2}
public_kwh: 0.55
battery: {hard: true}
overtime: {rate: 14, limit: 30}
lateness: {rate: 60, limit: 15}
load: {hard: true}
