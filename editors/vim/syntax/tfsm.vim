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

" Ends a match that this must follow, past any comments.
function! s:Before(pattern) abort
    return '\ze\%(\s\|/\*\%(\%(\*/\)\@!.\)*\*/\)*\%(' . a:pattern . '\)'
endfunction

" Defines the group `tfsm{id}`, coloured as `tfsm{colour}`. The groups in `next` are tried first after it, past any
" comments, and past line ends too if it is a separator. An `id` that starts with `Top` may match anywhere. A `pattern`
" that is a list holds an opening bracket, its closing one, and the groups that may come between them.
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
    let l:options = (a:id =~# '^Top' ? '' : 'contained') . l:follow
    if type(a:pattern) == type([])
        let [l:open, l:close, l:inside] = a:pattern
        let l:ends = 'start=~' . l:open . '~ end=~' . l:close . '\|\ze[{};]~'
        let l:inside = 'contains=tfsmComment,' . join(map(copy(l:inside), '"tfsm" . v:val'), ',')
        execute 'syntax region' l:group 'matchgroup=tfsmBracket' l:ends l:inside l:options
    else
        execute 'syntax match' l:group '~' . a:pattern . '~' l:options
    endif
    execute 'highlight default link' l:group 'tfsm' . a:colour
endfunction

" The groups that may start an operand of the expression `id`.
function! s:Operands(id) abort
    return map(['Sign', 'Time', 'Value', 'Call', 'Group'], 'a:id . v:val')
endfunction

let s:enclosed = ['(', ')', s:Operands('Enclosed') + ['EnclosedNot']]
let s:index = ['\[', '\]', s:Operands('Index')]

" An expression, then perhaps one of `next`. Returns the groups that may start it.
function! s:Amount(id, next) abort
    let [l:operands, l:next] = [s:Operands(a:id), [a:id . 'Operator'] + a:next]
    call s:Token(a:id . 'Sign', 'Operator', '+\|->\@!', l:operands)
    call s:Token(a:id . 'Time', 'Time', s:time, l:next)
    call s:Token(a:id . 'Value', 'Value', s:name, l:next)
    call s:Token(a:id . 'Call', 'Keyword', s:Word('min max') . s:Before('('), [a:id . 'Group'])
    call s:Token(a:id . 'Group', 'Bracket', s:enclosed, l:next)
    call s:Token(a:id . 'Operator', 'Operator', '[+*^]\|->\@!', l:operands)
    return l:operands
endfunction

" The same for one that may compare and divide.
function! s:Condition(id) abort
    let l:operands = s:Amount(a:id, [a:id . 'Relation', a:id . 'Logic']) + [a:id . 'Not']
    call s:Token(a:id . 'Relation', 'Operator', '[<>=!]=\|[<>]\|/[/*]\@!', l:operands)
    call s:Token(a:id . 'Logic', 'Keyword', s:Word('and or mod'), l:operands)
    call s:Token(a:id . 'Not', 'Keyword', s:Word('not') . s:Before(s:letter . '\|["(]\|[-+]\S'), l:operands)
    return l:operands
endfunction

" A name, perhaps with an index, then perhaps one of `next`.
function! s:Name(id, colour, next) abort
    call s:Token(a:id, a:colour, s:name, [a:id . 'Index'] + a:next)
    call s:Token(a:id . 'Index', 'Bracket', s:index, a:next)
endfunction

" A list of times and ranges. Returns the groups that may start it, which are `others` too.
function! s:Times(id, others) abort
    let l:operands = s:Amount(a:id, [a:id . 'Comma', a:id . 'Dots', a:id . 'Step'])
    call s:Token(a:id . 'Dots', 'Operator', '\.\.', l:operands)
    call s:Token(a:id . 'Step', 'Keyword', s:Word('step'), l:operands)
    call s:Token(a:id . 'Comma', 'Separator', ',', l:operands + a:others)
    return l:operands + a:others
endfunction

" `lead`, then one name, then perhaps one of `next`.
function! s:Named(id, lead_colour, lead, colour, next) abort
    call s:Token(a:id, a:lead_colour, a:lead, ['Name' . a:id])
    call s:Name('Name' . a:id, a:colour, a:next)
endfunction

" `lead`, then `a, b` or `*` or `* except a, b`, then perhaps one of `next`.
function! s:Set(id, lead_colour, lead, colour, next) abort
    let [l:name, l:star, l:except, l:comma] = map(['Name', 'Star', 'Except', 'Comma'], '"Set" . a:id . v:val')
    call s:Token(a:id, a:lead_colour, a:lead, [l:name, l:star])
    call s:Name(l:name, a:colour, [l:comma] + a:next)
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
call s:Token('TopKeyword', 'Keyword', s:Word('import initial never missed restarted stopped lingers'), [])

let s:amount = s:Amount('Plain', [])
call s:Condition('Enclosed')
call s:Amount('Index', ['IndexIn'])
call s:Token('IndexIn', 'Keyword', s:Word('in'), [])
call s:Token('TopOperator', 'Operator', '[@=]', s:amount)
call s:Token('TopIf', 'Keyword', s:Word('if'), s:Condition('If'))

call s:Named('TopConstant', 'Keyword', s:Word('const'), 'Value', [])
call s:Set('TopShared', 'Keyword', s:Word('in'), 'State', [])
call s:Named('TopItem', 'Keyword', s:Word('spec faults suite for test'), 'Item', [])
call s:Named('TopState', 'Keyword', s:Word('state extra like'), 'State', [])
call s:Token('TopAt', 'Keyword', s:Word('at'), ['AtMost'])
call s:Token('AtMost', 'Keyword', s:Word('most'), s:Amount('Count', ['CountFaults']))
call s:Token('CountFaults', 'Keyword', s:Word('faults fault'), [])
call s:Set('TopInputs', 'Keyword', s:Word('inputs'), 'Input', [])
call s:Set('TopOutputs', 'Keyword', s:Word('outputs'), 'Output', [])
call s:Set('TopTargets', 'Operator', '->', 'State', [])

" The statements of a state. There `when` and `->` take one name, and a comma after it leads to an action.
let s:effects = ['Answer', 'Target', 'ActionComma']
call s:Set('TopOn', 'Keyword', s:Word('on'), 'Input', ['Answer'])
call s:Token('TopElse', 'Keyword', s:Word('else'), s:effects)
call s:Named('TopWhen', 'Keyword', s:Word('when'), 'Timer', s:effects)
call s:Token('TopAfter', 'Keyword', s:Word('after'), s:Amount('After', s:effects) + ['AfterNever'])
call s:Token('AfterNever', 'Keyword', s:Word('never'), s:effects)
call s:Named('Answer', 'Operator', '/[/*]\@!', 'Output', s:effects)
call s:Named('Target', 'Operator', '->', 'State', s:effects)
call s:Token('TopEntry', 'Keyword', s:Word('entry'), ['Action'])
call s:Token('ActionComma', 'Separator', ',', ['Action'])
call s:Named('Action', 'Keyword', s:Word('start stop'), 'Timer', ['ActionFor', 'ActionComma'])
call s:Token('ActionFor', 'Keyword', s:Word('for'), s:Amount('For', ['ActionComma']))

" A comma in a tolerance leads to its late side.
call s:Token('TopTolerance', 'Keyword', s:Word('tolerance'), s:Amount('Tolerance', ['ToleranceComma']))
call s:Token('ToleranceComma', 'Separator', ',', s:amount)

" The rules. A timer's declaration starts just as a rule about it does.
call s:Token('TopOutputRule', 'Keyword', s:Word('output'), s:Clauses('OutputRule'))
call s:Set('OutputRuleTo', 'Keyword', s:Word('to'), 'Output', [])
call s:Token('TopTransferRule', 'Keyword', s:Word('transfer'), s:Clauses('TransferRule'))
call s:Set('TransferRuleTo', 'Keyword', s:Word('to'), 'State', [])
let s:timed = s:Clauses('TimedRule')
call s:Token('TopTimedRule', 'Keyword', s:Word('timeout chaos'), s:timed)
call s:Set('TopTimerRule', 'Keyword', s:Word('timer'), 'Timer', s:timed)
call s:Token('TimedRuleTo', 'Keyword', s:Word('to timeouts'), s:Times('Times', ['TimesNever']))
call s:Token('TimesNever', 'Keyword', s:Word('never'), ['TimesComma'])
call s:Token('TopShift', 'Keyword', s:Word('shift'), s:Times('Deltas', []))

" The steps of a test. `wait` is a keyword only before a time.
call s:Token('TopStep', 'Separator', '[:,]', ['StepInput', 'StepWait'])
call s:Name('StepInput', 'Input', [])
call s:Token('StepWait', 'Keyword', s:Word('wait') . s:Before(s:letter . '\|[-+"(]'), s:amount)
call s:Token('TopExpected', 'Operator', '/', ['ExpectedName', 'HeardOpen'])
call s:Name('ExpectedName', 'Output', [])

" What a wait hears: `[x, 3 * y]`.
let s:heard = ['HeardCount', 'HeardName', 'HeardValue', 'HeardGroup']
call s:Token('HeardOpen', 'Bracket', '\[', s:heard)
call s:Token('HeardCount', 'Time', '\d\+', ['HeardStar'])
call s:Token('HeardGroup', 'Bracket', s:enclosed, ['HeardStar'])
call s:Token('HeardStar', 'Operator', '\*', ['HeardName'])
call s:Name('HeardName', 'Output', ['HeardComma'])
call s:Token('HeardValue', 'Value', '\%(\d\@!' . s:letter . '\+\|"\%(\\.\|[^"\\]\)*"\)' . s:Before('\*'), ['HeardStar'])
call s:Token('HeardComma', 'Separator', ',', s:heard)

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
highlight default link tfsmValue Macro

let b:current_syntax = 'tfsm'
let &cpoptions = s:cpoptions
