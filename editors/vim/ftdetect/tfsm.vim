" The editor reads this file inside its own autocommand group.
" vint: -ProhibitAutocmdWithNoGroup
autocmd BufNewFile,BufRead *.tfsm setlocal filetype=tfsm
