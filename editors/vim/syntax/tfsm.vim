" No word is reserved, so position decides. A token that a name must follow (`on`, `->`, a comma) has that name as
" its `nextgroup`, which is tried first. Only a word that no token claims can be a keyword.
if exists('b:current_syntax')
    finish
endif
let s:cpoptions = &cpoptions
set cpoptions&vim

let s:letter = '\%(\w\|[^\x01-\x7f\xa0\ufeff]\)'
let s:string = '"\%(\\.\|[^"\\]\)*"\='
let s:name = '\d\@!' . s:letter . '\+\|' . s:string
let s:time = '[-+]\=\d\+\%(\.\d\+\)\=\%(%\|' . s:letter . '*\)'

function! s:Word(words) abort
    return '\%(' . join(split(a:words), '\|') . '\)' . s:letter . '\@!'
endfunction

" Defines the group `tfsm{id}`, coloured as `tfsm{colour}`. The groups in `next` are tried first after it, past any
" comments, and past line ends too if it is a separator. An `id` that starts with `Top` may match anywhere.
function! s:Token(id, colour, pattern, next) abort
    let l:group = 'tfsm' . a:id
    let l:follow = ''
    if !empty(a:next)
        let l:comment = l:group . 'Comment'
        let l:follow = ' skipwhite nextgroup=' . join(map(copy(a:next), '"tfsm" . v:val') + [l:comment], ',')
        if a:colour ==# 'Separator'
            let l:follow .= ' skipempty'
            execute 'syntax match' l:comment '~//.*~ contained contains=@Spell' l:follow
        endif
        execute 'syntax region' l:comment 'start=~/\*~ end=~\*/~ contained contains=@Spell' l:follow
        execute 'highlight default link' l:comment 'tfsmComment'
    endif
    execute 'syntax match' l:group '~' . a:pattern . '~' (a:id =~# '^Top' ? '' : 'contained') l:follow
    execute 'highlight default link' l:group 'tfsm' . a:colour
endfunction

" `lead`, then one name, then perhaps one of `next`.
function! s:Named(id, lead_colour, lead, colour, next) abort
    call s:Token(a:id, a:lead_colour, a:lead, ['Name' . a:id])
    call s:Token('Name' . a:id, a:colour, s:name, a:next)
endfunction

" `lead`, then `a, b` or `*` or `* except a, b`, then perhaps one of `next`.
function! s:Set(id, lead_colour, lead, colour, next) abort
    let [l:name, l:star, l:except, l:comma] = map(['Name', 'Star', 'Except', 'Comma'], '"Set" . a:id . v:val')
    call s:Token(a:id, a:lead_colour, a:lead, [l:name, l:star])
    call s:Token(l:name, a:colour, s:name, [l:comma] + a:next)
    call s:Token(l:star, 'Operator', '\*', [l:except] + a:next)
    call s:Token(l:except, 'Keyword', s:Word('except'), [l:name])
    call s:Token(l:comma, 'Separator', ',', [l:name])
endfunction

" Defines the clauses of a rule of a faults block, all but `{id}To`, and returns their names. Each rule has clauses of
" its own, since what follows `to` depends on the rule.
function! s:Clauses(id) abort
    let l:clauses = map(['In', 'On', 'When', 'Giving', 'To'], 'a:id . v:val')
    call s:Set(a:id . 'In', 'Keyword', s:Word('in'), 'State', l:clauses)
    call s:Set(a:id . 'On', 'Keyword', s:Word('on'), 'Input', l:clauses)
    call s:Set(a:id . 'When', 'Keyword', s:Word('when'), 'Timer', l:clauses)
    call s:Set(a:id . 'Giving', 'Keyword', s:Word('giving'), 'Output', l:clauses)
    return l:clauses
endfunction

" Where two groups match at one place, the later wins. This one keeps keywords from matching inside a word.
execute 'syntax match tfsmWord ~' . s:letter . '\+~'
syntax match tfsmBrace ~[{}]~
call s:Token('TopString', 'String', s:string, [])
call s:Token('TopTime', 'Time', s:time, [])
call s:Token('TopOperator', 'Operator', '[@=]\|\.\.', [])
call s:Token('TopKeyword', 'Keyword', s:Word('import initial never shift step missed restarted stopped lingers'), [])

call s:Named('TopItem', 'Keyword', s:Word('spec faults suite for test'), 'Item', [])
call s:Named('TopState', 'Keyword', s:Word('state extra like'), 'State', [])
call s:Set('TopInputs', 'Keyword', s:Word('inputs'), 'Input', [])
call s:Set('TopOutputs', 'Keyword', s:Word('outputs'), 'Output', [])
call s:Set('TopTargets', 'Operator', '->', 'State', [])

" The statements of a state. There `when` and `->` take one name, and a comma after it leads to an action.
let s:effects = ['Answer', 'Target', 'ActionComma']
call s:Set('TopOn', 'Keyword', s:Word('on'), 'Input', ['Answer'])
call s:Token('TopElse', 'Keyword', s:Word('else'), s:effects)
call s:Named('TopWhen', 'Keyword', s:Word('when'), 'Timer', s:effects)
call s:Token('TopAfter', 'Keyword', s:Word('after'), ['AfterTime'])
call s:Token('AfterTime', 'Time', s:time, s:effects)
call s:Named('Answer', 'Operator', '/[/*]\@!', 'Output', s:effects)
call s:Named('Target', 'Operator', '->', 'State', s:effects)
call s:Token('TopEntry', 'Keyword', s:Word('entry'), ['Action'])
call s:Token('ActionComma', 'Separator', ',', ['Action'])
call s:Named('Action', 'Keyword', s:Word('start stop'), 'Timer', ['ActionFor', 'ActionComma'])
call s:Token('ActionFor', 'Keyword', s:Word('for'), ['ActionTime'])
call s:Token('ActionTime', 'Time', s:time, ['ActionComma'])

" A comma in a tolerance leads to its late side.
call s:Token('TopTolerance', 'Keyword', s:Word('tolerance'), ['ToleranceTime'])
call s:Token('ToleranceTime', 'Time', s:time, ['ToleranceComma'])
call s:Token('ToleranceComma', 'Separator', ',', ['ToleranceTime'])

" The rules. A timer's declaration starts just as a rule about it does.
call s:Token('TopOutputRule', 'Keyword', s:Word('output'), s:Clauses('OutputRule'))
call s:Set('OutputRuleTo', 'Keyword', s:Word('to'), 'Output', [])
call s:Token('TopTransferRule', 'Keyword', s:Word('transfer'), s:Clauses('TransferRule'))
call s:Set('TransferRuleTo', 'Keyword', s:Word('to'), 'State', [])
let s:timed = s:Clauses('TimedRule')
call s:Token('TopTimedRule', 'Keyword', s:Word('timeout chaos'), s:timed)
call s:Set('TopTimerRule', 'Keyword', s:Word('timer'), 'Timer', s:timed)
call s:Token('TimedRuleTo', 'Keyword', s:Word('to timeouts'), ['TimesNever', 'TimesTime'])
call s:Token('TimesNever', 'Keyword', s:Word('never'), ['TimesComma'])
call s:Token('TimesTime', 'Time', s:time, ['TimesComma', 'TimesDots', 'TimesStep'])
call s:Token('TimesDots', 'Operator', '\.\.', ['TimesTime'])
call s:Token('TimesStep', 'Keyword', s:Word('step'), ['TimesTime'])
call s:Token('TimesComma', 'Separator', ',', ['TimesNever', 'TimesTime'])

" The steps of a test. `wait` is a keyword only before a time.
call s:Token('TopStep', 'Separator', '[:,]', ['StepInput', 'StepWait'])
call s:Token('StepInput', 'Input', s:name, [])
call s:Token('StepWait', 'Keyword', s:Word('wait') . '\ze\%(\s\|/\*\%(\%(\*/\)\@!.\)*\*/\)*[-+0-9]', [])
call s:Token('TopExpected', 'Operator', '/', ['ExpectedName', 'HeardOpen'])
call s:Token('ExpectedName', 'Output', s:name, [])

" What a wait hears: `[x, 3 * y]`.
call s:Token('HeardOpen', 'Bracket', '\[', ['HeardCount', 'HeardName'])
call s:Token('HeardCount', 'Time', '\d\+', ['HeardStar'])
call s:Token('HeardStar', 'Operator', '\*', ['HeardName'])
call s:Token('HeardName', 'Output', s:name, ['HeardComma'])
call s:Token('HeardComma', 'Separator', ',', ['HeardCount', 'HeardName'])

syntax match tfsmComment ~//.*~ contains=@Spell
syntax region tfsmComment start=~/\*~ end=~\*/~ contains=@Spell
syntax sync fromstart

highlight default link tfsmComment Comment
highlight default link tfsmInput Function
highlight default link tfsmItem Define
highlight default link tfsmKeyword Keyword
highlight default link tfsmOperator Operator
highlight default link tfsmOutput Constant
highlight default link tfsmSeparator Delimiter
highlight default link tfsmState Type
highlight default link tfsmString String
highlight default link tfsmTime Number
highlight default link tfsmTimer Tag

let b:current_syntax = 'tfsm'
let &cpoptions = s:cpoptions
