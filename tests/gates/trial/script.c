/* Runs a script in Duktape, as many times as the argument says. */
#include <stdio.h>
#include <stdlib.h>

// NOLINTNEXTLINE(bugprone-suspicious-include): the trial edits one file of assembly.
#include "/usr/share/duktape/duktape.c"

static const char script[] =
    "var state = 1;"
    "function draw(n) { state = state * 48271 % 2147483647; return state % n; }"
    "function word() {"
    "  for (var s = '', n = 3 + draw(6); n--;) s += String.fromCharCode(97 + draw(26));"
    "  return s;"
    "}"
    "function round() {"
    "  for (var rows = [], i = 0; i < 50; i++)"
    "    rows.push({name: word(), size: draw(9999), tags: [word(), word()]});"
    "  rows.sort(function (a, b) { return a.size - b.size; });"
    "  var text = JSON.stringify(rows).replace(/[aeiou]+/g, function (v) {"
    "    return v.length > 1 ? v.toUpperCase() : v;"
    "  });"
    "  return JSON.parse(text).map(Object.keys).join().split(',').length + text.length;"
    "}";

int main(int argc, char **argv)
{
    duk_context *context = duk_create_heap_default();
    /* Sorting draws its pivots at random, and the clock has seeded that. */
    context->heap->rnd_state[0] = context->heap->rnd_state[1] = 0x9e3779b97f4a7c15;
    duk_eval_string_noresult(context, script);
    long sum = 0;
    for (long rounds = strtol(argv[argc - 1], NULL, 10); rounds > 0; rounds--) {
        duk_eval_string(context, "round()");
        sum += duk_get_int(context, -1);
        duk_pop(context);
    }
    duk_destroy_heap(context);
    printf("%ld\n", sum);
    return 0;
}
