-- With a file as its argument, wrk sends the requests in it in turn. Each is a line of its length, and then its bytes.
function init(args)
  if not args[1] then return end
  local file = assert(io.open(args[1]))
  request = function()
    if not file:read(0) then file:seek("set") end
    return file:read(tonumber(file:read("*l")))
  end
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format('\n{"requests":%d,"perSecond":%f,"p99":%f,"failed":%d}\n',
    summary.requests,
    summary.requests / (summary.duration / 1e6),
    latency:percentile(99) / 1000,
    errors.connect + errors.read + errors.write + errors.status + errors.timeout))
end
