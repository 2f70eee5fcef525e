# The fewest hours from leaving to return, within hard limits.
format: 1
currency: h
vehicle: 0
time: {rate: 1}
distance: {rate: 0}
energy: {rate: 0}
public_kwh: 0
battery: {hard: true}
overtime: {hard: true}
lateness: {hard: true}
load: {hard: true}
