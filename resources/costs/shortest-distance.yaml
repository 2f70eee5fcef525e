# The fewest km driven, within hard limits.
format: 1
currency: km
vehicle: 0
time: {rate: 0}
distance: {rate: 1}
energy: {rate: 0}
public_kwh: 0
battery: {hard: true}
overtime: {hard: true}
lateness: {hard: true}
load: {hard: true}
