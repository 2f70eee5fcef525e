format: 1
preset: cautious
currency: SEK
vehicle: 55
lateness: {rate: 90, limit: 20}
