" One level for each open block, and one more where a statement goes on after a `,` or a `:`.
if exists('b:did_indent')
    finish
endif
let b:did_indent = 1

setlocal autoindent indentexpr=TfsmIndent(v:lnum) indentkeys=0{,0},!^F,o,O
let b:undo_indent = 'setlocal autoindent< indentexpr< indentkeys<'

function! s:Group(line, column) abort
    return synIDattr(synID(a:line, a:column, 1), 'name')
endfunction

" Whether the cursor is on a brace that is in no comment or quoted name.
function! s:OnBrace() abort
    return index(['tfsmBrace', ''], s:Group(line('.'), col('.'))) >= 0
endfunction

" The last character before a line that is neither blank nor in a comment.
function! s:LastBefore(line) abort
    call cursor(a:line, 1)
    while search('\S', 'bW')
        if s:Group(line('.'), col('.')) !~# 'Comment$'
            return getline('.')[col('.') - 1]
        endif
    endwhile
    return ''
endfunction

function! TfsmIndent(line) abort
    let l:text = getline(a:line)
    let l:in_comment = map(synstack(a:line, 1), 'synIDattr(v:val, "name")')
    if match(l:in_comment, 'Comment$') >= 0 && l:text !~# '^/[/*]'
        return -1
    endif

    call cursor(a:line, 1)
    let l:opening = searchpair('{', '', '}', 'bW', '!s:OnBrace()')
    if l:text =~# '^\s*}'
        return l:opening > 0 ? indent(l:opening) : 0
    endif
    let l:block = l:opening > 0 ? indent(l:opening) + shiftwidth() : 0
    return l:block + (s:LastBefore(a:line) =~# '[,:]' ? shiftwidth() : 0)
endfunction
