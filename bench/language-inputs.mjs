// The inputs of the workloads that parse a language.

const flat = (text) => Buffer.from(text).toString();

/** A module as people write them: comments, short functions, calls, tables and loops. */
const luaModule = (i) => `
--- A queue of jobs, number ${i}.
-- @param options a table with the fields limit and name
local Queue${i % 50} = setmetatable({}, { __index = Base, __name = "queue" })

function Queue${i % 50}.new(options, ...)
    local self = { items = {}, first = 1, last = 0, limit = options.limit or ${i % 977} }
    assert(type(options.name) == "string", 'a queue needs a name')
    return setmetatable(self, Queue${i % 50})
end

--- Adds a job, unless the queue is full.
function Queue${i % 50}:push(job)
    if self.last - self.first + 1 >= self.limit then
        return nil, "queue " .. self.name .. " is full"
    elseif not job.ready then
        job.delay = math.min(job.delay * 1.5, 60) -- back off
    end
    self.last = self.last + 1
    self.items[self.last] = job
    return true
end

local function total(list, weigh)
    local sum = 0
    for index, item in ipairs(list) do
        sum = sum + (weigh and weigh(item, index) or #item)
    end
    while sum > 0xff do sum = sum // 2 end
    return sum
end
`;

export const luaText = (count) =>
  flat(Array.from({ length: count }, (_, i) => luaModule(i)).join(""));

const tomlTable = (i) => `# server number ${i}
[servers.host-${i}]
name = "Server ${i}, in rack \\"${i % 40}\\""
path = 'c:/data/${i}'
enabled = ${i % 2 === 0}
load = ${i % 9}.5
ports = [80, 443, ${i % 9973}]
owner = { first = "Ada", uid = ${i} }

`;

export const tomlText = (count) =>
  flat(Array.from({ length: count }, (_, i) => tomlTable(i)).join(""));

export const weighLua = (body) => body.reduce((total, { range }) => total + range[1] - range[0], 0);
export const weighToml = ({ servers }) =>
  Object.values(servers).reduce(
    (total, { name, ports, owner, load }) => total + name.length + ports[2] + owner.uid + load,
    0,
  );
