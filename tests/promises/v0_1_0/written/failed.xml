<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="4" failures="1" errors="0" skipped="0">
  <testsuite name="Timely" tests="3" failures="1" errors="0" skipped="0">
    <testcase classname="Timely" name="early" file="read/lamp.tfsm" line="10">
      <failure message="test `early` of suite `Timely` failed at step 2: expected `dark`, but the system answered `lit`">error[test-failed]: test `early` of suite `Timely` failed at step 2
    ╭─[ read/lamp.tfsm:10:34 ]
    │
  5 │     state On { on press / dark -&gt; Off; after 60s -&gt; Off }
    │                ───────────┬──────────
    │                           ╰──────────── the spec is in state `On`
 10 │     test early: press, wait 50s, press / dark
    │                                  ──────┬─────
    │                                        ╰─────── expected `dark`, but the system answered `lit`
────╯
  help: to run this test alone, add `--suite Timely --test early`
</failure>
    </testcase>
    <testcase classname="Timely" name="late" file="read/lamp.tfsm" line="11"/>
    <testcase classname="Timely" name="test 3" file="read/lamp.tfsm" line="12"/>
  </testsuite>
  <testsuite name="Hasty" tests="1" failures="0" errors="0" skipped="0">
    <testcase classname="Hasty" name="once" file="read/lamp.tfsm" line="14"/>
  </testsuite>
</testsuites>
