/* The manual pages and the completion, which are both drawn from --help. */
#include "tests/support/process.h"

#define GENERATE "\"$SOURCE/docs/man/generate.sh\" \"$BUILD\""

/* What Tab offers after these words, of which the last is being typed. */
static const char *completed(const char *words)
{
    return output(". \"$SOURCE/client/completion.bash\"; COMP_WORDS=(%s); "
                  "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); "
                  "_stallings \"$COMP_WORDS\" \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"; "
                  "echo \"${COMPREPLY[*]}\"",
                  words);
}

TEST(pages_hold_every_word_of_the_help)
{
    CHECK_HAS(output(GENERATE), "\nstallings-malnormal\n");
    outcome o =
        shell("words() { tr -s ' \\n' '\\n' | sed 's/[.]$//' | sort -u; }; "
              "for page in stallings{,d,-worker,-run,-fold,-export,-merge}; do "
              "  " GENERATE " $page | groff -man -ww -Tascii -rHY=0 -rLL=200n -P-cbou >$page; "
              "  program=$page; [ -e \"$BUILD/$page\" ] || program=${page/-/ }; "
              "  comm -23 <($program --help | grep -v '^[A-Z][a-z]*:$' | words) "
              "    <(cat $page - <<<Usage: | sed 'p; s/stallings-\\([a-z]*\\)(1)/\\1/' | words); "
              "done");
    CHECK_TEXT(o.out, "");
    CHECK_TEXT(o.err, "");
    CHECK_HAS(file_read("stallings-fold"), "OPTIONS\n       --rank R\n");
    CHECK_HAS(file_read("stallingsd"), "\n       --exit-when-idle\n");
}

TEST(completion_offers_commands_options_and_values)
{
    CHECK_TEXT(completed("stallings mal"), "malnormal");
    CHECK_TEXT(completed("stallings help fo"), "fold");
    CHECK_TEXT(completed("stallings --v"), "--version");
    CHECK_TEXT(completed("stallings fold ab --tr"), "--transversal");
    CHECK_TEXT(completed("stallings fold --format ''"), "dot gap json svg text");
    CHECK_TEXT(completed("stallings member --format = j"), "json");
    CHECK_TEXT(completed("stallings run ''"), "index list quotients random words");
    CHECK_TEXT(completed("stallings run --count-only i"), "index");
    CHECK_TEXT(completed("stallings run list ''"), "");
    CHECK_TEXT(completed("stallings run --rank ''"), "");
    CHECK_TEXT(completed("stallings fold --graph ''"), "");
    CHECK_TEXT(completed("stallings nonsense --"), "");
    CHECK_TEXT(completed("stallingsd --ex"), "--exit-when-idle");
    CHECK_TEXT(completed("stallings-worker --s"), "--server-key");
}
