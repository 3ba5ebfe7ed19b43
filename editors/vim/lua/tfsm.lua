-- Attaches `tfsmc lsp` to .tfsm buffers, in Neovim 0.7 and later.
local M = {}

---@class tfsm.Config
---@field cmd? string[] the server's command line
---@field init_options? table<string, any>
---@field on_attach? fun(client: table, buffer: integer)

--- One server takes every buffer, so that it sees unsaved edits to imported files.
---@param overrides? tfsm.Config anything that `vim.lsp.start` accepts
function M.setup(overrides)
    local defaults = { name = "tfsmc", cmd = { "tfsmc", "lsp" }, root_dir = vim.fn.getcwd() }
    local config = vim.tbl_extend("force", defaults, overrides or {})
    ---@type integer?
    local client

    ---@param event { buf: integer }
    local function attach(event)
        if vim.fn.executable(config.cmd[1]) == 0 then
            local advice = "`%s` was not found: install tfsmc, or give its path in the `cmd` of tfsm's setup()"
            vim.notify_once(advice:format(config.cmd[1]), vim.log.levels.WARN)
        elseif vim.lsp.start then
            vim.lsp.start(config, { bufnr = event.buf })
        else
            if not client or vim.lsp.client_is_stopped(client) then
                client = vim.lsp.start_client(config)
            end
            vim.lsp.buf_attach_client(event.buf, client)
            vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
            vim.bo[event.buf].tagfunc = "v:lua.vim.lsp.tagfunc"
        end
    end

    local group = vim.api.nvim_create_augroup("tfsm", {})
    vim.api.nvim_create_autocmd("FileType", { group = group, pattern = "tfsm", callback = attach })
end

return M
