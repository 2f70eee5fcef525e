# Courier prices, but no lateness or overtime, and a liking for time and charge in hand.
format: 1
currency: EUR
vehicle: 40
time: {rate: 28}
distance: {rate: 0.12}
energy: {rate: 0.2}
public_kwh: 0.55
battery: {hard: true}
overtime: {hard: true}
lateness: {hard: true}
load: {hard: true}
time_margin: {cost: 60, half: 30}
battery_margin: {cost: 60, half: 5}
