/* stallings: finds the command, parses its arguments and runs it. */
#include "client/common/command.h"
#include "client/common/families.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const command *const families[] = {
    run_commands,      find_commands,       distinguish_commands,
    submit_commands,   status_commands,     steer_commands,
    fold_commands,     member_commands,     question_commands,
    minimize_commands, extensions_commands, orbit_commands,
    export_commands,   report_commands,     verify_commands,
    merge_commands,    key_commands,        NULL,
};

static const char *short_name(const command *c)
{
    return strchr(c->usage.name, ' ') + 1;
}

static void print_overview(FILE *out)
{
    fputs("Usage: stallings COMMAND [ARGUMENT...]\n\n"
          "A census engine for subgroups of free and finitely presented groups.\n\nCommands:\n",
          out);
    for (const command *const *family = families; *family; family++)
        for (const command *c = *family; c->run; c++)
            fprintf(out, "  %-13s %s\n", short_name(c), c->usage.summary);
    fputs("\nExample:\n  stallings run index --rank 2 --max-index 7 --up-to-conjugacy\n\n"
          "'stallings COMMAND --help' describes a command; 'stallings --version' gives the "
          "version.\n",
          out);
}

static int run_command(const char *name, int count, char **words)
{
    suggestion meant = {.typed = name};
    suggestion_offer(&meant, "--help");
    suggestion_offer(&meant, "--version");
    for (const command *const *family = families; *family; family++) {
        for (const command *c = *family; c->run; c++) {
            if (strcmp(short_name(c), name) == 0) {
                arguments args;
                int status = options_parse(&args, &c->usage, count, words);
                return status == OPTIONS_GO_ON ? c->run(&args) : status;
            }
            suggestion_offer(&meant, short_name(c));
        }
    }
    if (meant.best)
        return complain(EXIT_USAGE, "unknown command '%s'; did you mean '%s'?", name, meant.best);
    return complain(EXIT_USAGE, "unknown command '%s'; %ssee 'stallings --help'", name,
                    *name == '-' ? "options go after the command: " : "");
}

static int dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    const char *name = argv[1];
    if (strcmp(name, "--version") == 0) {
        puts("stallings " STALLINGS_VERSION);
        return EXIT_OK;
    }
    if (strcmp(name, "help") == 0 && argc > 2)
        return run_command(argv[2], 1, (char *[]){"--help"});
    if (strcmp(name, "help") == 0 || strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0) {
        print_overview(stdout);
        return EXIT_OK;
    }
    return run_command(name, argc - 2, argv + 2);
}

/* A reader that has seen enough, such as `head`, is no error. */
static void end_quietly(int signal_number)
{
    (void)signal_number;
    _exit(EXIT_OK);
}

int main(int argc, char **argv)
{
    signal(SIGPIPE, end_quietly);
    signal(SIGXFSZ, SIG_IGN);
    int status = dispatch(argc, argv);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == EXIT_OK)
        return complain(EXIT_FAILED, "cannot write the output: %s", strerror(errno));
    return status;
}
