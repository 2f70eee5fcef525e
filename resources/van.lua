-- How a van drives: OSRM's car profile, with a van's size. The signs that bind only vans, and all
-- weight limits, have been put as tags for cars beforehand (solver/regions/preparation/signs.py).

local car = require('car')
local Measure = require('lib/measure')
local find_access_tag = require('lib/access').find_access_tag
local car_setup, car_way, car_node, car_turn =
  car.setup, car.process_way, car.process_node, car.process_turn

-- The detour, in seconds, that a van makes rather than pass a gate that is for access only.
local GATE_DETOUR = 900

function car.setup()
  local profile = car_setup()
  profile.vehicle_height = 2.5
  profile.vehicle_width = 2.05
  profile.vehicle_length = 5.9
  -- A stop at the end of a private drive is served from that drive.
  profile.service_access_tag_blacklist = {}
  -- In km/h with boarding, for a ferry whose crossing time is not on the map.
  profile.route_speeds.ferry = 10
  -- Each class of road that can be avoided on request costs a routing graph of its own.
  profile.excludable = {}
  table.insert(profile.classes, 'bridge')
  table.insert(profile.classes, 'timed')
  return profile
end

local function is_set(way, key)
  local value = way:get_value_by_key(key)
  return value ~= nil and value ~= '' and value ~= 'no'
end

local function add_class(result, name)
  result.forward_classes[name] = true
  result.backward_classes[name] = true
end

-- Nobody unloads on a motorway, or to a house from a road that runs under it.
local function is_no_place_to_stop(way)
  local highway = way:get_value_by_key('highway')
  return highway == 'motorway' or highway == 'motorway_link' or is_set(way, 'motorroad')
    or is_set(way, 'tunnel') or way:get_value_by_key('location') == 'underground'
end

function car.process_way(profile, way, result, relations)
  car_way(profile, way, result, relations)
  if is_no_place_to_stop(way) then
    result.is_startpoint = false
  end
  if is_set(way, 'bridge') then
    add_class(result, 'bridge')
  end
  if is_set(way, 'voltplan:timed_ban') then
    add_class(result, 'timed')
  end
end

local function is_under(node, key, read, metres)
  for _, name in ipairs({key, key .. ':physical'}) do
    local limit = read(node:get_value_by_key(name))
    if limit and limit > 0 and limit < metres then
      return true
    end
  end
  return false
end

-- No permission makes a van fit. A sign, though, may stand well before what it warns of.
local function is_too_tight(profile, node)
  if is_set(node, 'traffic_sign') and not is_set(node, 'barrier') then
    return false
  end
  return is_under(node, 'maxheight', Measure.get_max_height, profile.vehicle_height)
    or is_under(node, 'maxwidth', Measure.get_max_width, profile.vehicle_width)
end

function car.process_node(profile, node, result, relations)
  if is_too_tight(profile, node) then
    obstacle_map:add(node, Obstacle.new(obstacle_type.barrier))
    return
  end
  car_node(profile, node, result, relations)
  local access = find_access_tag(node, profile.access_tags_hierarchy)
  if is_set(node, 'barrier') and access and profile.restricted_access_tag_list[access] then
    obstacle_map:add(node, Obstacle.new(obstacle_type.gate, obstacle_direction.both, 0, GATE_DETOUR))
  end
end

function car.process_turn(profile, turn)
  car_turn(profile, turn)
  for _, obstacle in pairs(obstacle_map:get(turn.from, turn.via)) do
    turn.weight = math.min(turn.weight + obstacle.weight, constants.max_turn_weight)
  end
end

return car
