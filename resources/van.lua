-- How a van drives: OSRM's car profile, with a van's size.

local car = require('car')
local car_setup = car.setup

function car.setup()
  local profile = car_setup()
  profile.vehicle_height = 2.5
  profile.vehicle_width = 2.05
  profile.vehicle_length = 5.9
  profile.vehicle_weight = 3500
  -- In km/h with boarding, for a ferry whose crossing time is not on the map.
  profile.route_speeds.ferry = 10
  -- Each class of road that can be avoided on request costs a routing graph of its own.
  profile.excludable = {}
  return profile
end

return car
