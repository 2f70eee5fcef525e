# Hellmark (2022), Tables B.1 and B.2, turned from seconds and shares into hours and % points.
format: 1
currency: SEK
vehicle: 0
time: {rate: 180}                            # 0.05 a second
distance: {rate: 0}
energy: {rate: 0}
public_kwh: 0
battery: {hard: false, rate: 144, power: 2}  # (1200 x) squared, with x a share
overtime: {rate: 198, limit: null}           # 0.055 a second
lateness: {rate: 601.2, limit: null}         # 0.167 a second
load: {hard: false, rate: 300}
penalties:
  battery: {rate: 144, power: 2}
  overtime: {rate: 200, power: 1.2}
  lateness: {rate: 1200, power: 2}           # 300 x squared, with x in half hours
