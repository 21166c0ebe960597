-- For wrk: sends the requests of a file in turn, and writes what it counted as one line of JSON.
-- A request may have a mark, which gets a new serial number each time.
local before, after = {}, {}
local digits, thread

function setup(only)
  thread = only
end

-- A busy Node accepts one connection in each turn of its loop. The wait for that must not count as latency.
local function startingLate(connections, ms)
  local calls = 0
  return function()
    calls = calls + 1
    if calls == connections + 1 then io.stderr:write('started\n') end
    return calls <= connections and ms or 0
  end
end

function init(args)
  local mark = args[3]
  serial, digits = tonumber(args[2]), '%0' .. #mark .. 'd'
  for text in io.open(args[1], 'rb'):read('*a'):gmatch('%Z+') do
    local at = text:find(mark, 1, true)
    before[#before + 1] = at and text:sub(1, at - 1) or text
    after[#before] = at and text:sub(at + #mark)
  end
  if args[4] then delay = startingLate(tonumber(args[4]), tonumber(args[5])) end
end

function request()
  local index = serial % #before + 1
  serial = serial + 1
  if not after[index] then return before[index] end
  return before[index] .. digits:format(serial) .. after[index]
end

function done(summary, latency)
  local errors = summary.errors
  local failed = errors.connect + errors.read + errors.write + errors.status + errors.timeout
  local counts = '{"answered":%d,"failed":%d,"serial":%d,"seconds":%f,"p99Ms":%f}\n'
  io.write(counts:format(summary.requests, failed, thread:get('serial'), summary.duration / 1e6, latency:percentile(99) / 1e3))
end
