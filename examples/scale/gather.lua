-- Sums up the --json lines of any number of shards, and fails if a device did.
--   teltool run gather.lua report.jsonl...
local counts, problems = { ok = 0, changed = 0, failed = 0, skipped = 0 }, {}

for _, file in ipairs(arg) do
  for line in io.lines(file) do
    local result = json.decode(line)
    counts[result.status] = counts[result.status] + 1
    if result.error then
      problems[#problems + 1] = ("%s: %s: %s"):format(result.error.kind, result.name, result.error.message)
    end
  end
end

print(("%d ok, %d changed, %d failed, %d skipped"):format(counts.ok, counts.changed, counts.failed, counts.skipped))
table.sort(problems)
for _, problem in ipairs(problems) do
  print(problem)
end
assert(counts.failed + counts.skipped == 0, "not every device succeeded")
