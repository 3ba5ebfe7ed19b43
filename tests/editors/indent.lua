-- Indents the whole buffer and prints it.
assert(vim.bo.commentstring == "// %s", "the file type's settings are not loaded")
vim.cmd("silent normal! gg=G")
io.write(table.concat(vim.fn.getline(1, "$"), "\n"), "\n")
