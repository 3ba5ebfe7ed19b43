-- Works on a model as a person would, through Neovim's own client, and prints the buffer at the end.
local function await(what, found)
    local result
    vim.wait(60000, function()
        result = found()
        return result
    end, 20)
    return result or error("no " .. what .. " came; the diagnostics are " .. vim.inspect(vim.diagnostic.get(0)))
end

local function diagnostic(code)
    return vim.tbl_filter(function(each)
        return (each.code or each.user_data.lsp.code) == code
    end, vim.diagnostic.get(0))[1]
end

local function apply(problem, title)
    vim.api.nvim_win_set_cursor(0, { problem.lnum + 1, problem.col })
    local before, offered = vim.b.changedtick, nil
    vim.ui.select = function(items, options, choose)
        offered = vim.tbl_map(options.format_item, items)
        for index, label in ipairs(offered) do
            if label:lower():find(title, 1, true) then
                return choose(items[index], index)
            end
        end
    end
    vim.lsp.buf.code_action()
    await("menu of actions", function()
        return offered
    end)
    await("edit for '" .. title .. "' among " .. vim.inspect(offered), function()
        return vim.b.changedtick ~= before
    end)
end

-- A misspelt state, after an emoji so that the editor and the server count columns differently.
local typo = await("error", function()
    return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1]
end)
assert(vim.fn.getline(typo.lnum + 1):sub(typo.col + 1, typo.end_col) == "Drak", vim.inspect(typo))
apply(typo, "dark")

local incomplete = await("verdict", function()
    return diagnostic("incomplete-suite")
end)

vim.fn.search("Timer for Lamp")
vim.lsp.buf.hover()
local hover = await("hover", function()
    return vim.api.nvim_list_wins()[2]
end)
local shown = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(hover), 0, -1, true), "\n")
assert(shown:find("2%W+mutants"), shown)
vim.api.nvim_win_close(hover, true)

apply(incomplete, "missing test")
io.write(table.concat(vim.fn.getline(1, "$"), "\n"), "\n")
