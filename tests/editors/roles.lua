-- Prints, for each line, the role of each character, going by the standard group that colours it.
local roles = {
    Comment = "comment",
    Constant = "output",
    Define = "item",
    Function = "input",
    Keyword = "keyword",
    Macro = "value",
    Number = "time",
    String = "string",
    Tag = "timer",
    Type = "state",
}
for group in pairs(roles) do
    vim.cmd("highlight! link " .. group .. " NONE | highlight " .. group .. " ctermfg=1")
end

for number, line in ipairs(vim.fn.getline(1, "$")) do
    local shown = {}
    for column in line:gmatch("()[^\128-\191]") do
        local group = vim.fn.synIDattr(vim.fn.synIDtrans(vim.fn.synID(number, column, 1)), "name")
        table.insert(shown, roles[group] or "plain")
    end
    io.write(table.concat(shown, " "), "\n")
end
