/* init and submit. */
#include "client/common/families.h"
#include "client/jobs/request.h"
#include "schema/database/lock.h"

#include <inttypes.h>
#include <stdio.h>

static int init(const arguments *args)
{
    database db;
    database_open(&db, database_path(args), DATABASE_CREATE);
    int status = database_conclude(&db);
    database_close(&db);
    return status;
}

static int submit(const arguments *args)
{
    int format = choose_format(args, text_or_json);
    if (format < 0)
        return EXIT_USAGE;
    database db;
    int64_t id = 0;
    int status = request_queue(&id, &db, args, REUSE_NONE);
    if (status == EXIT_OK)
        printf(format == FORMAT_JSON ? "{\"id\":%" PRId64 "}\n" : "%" PRId64 "\n", id);
    if (status == EXIT_OK && !lock_holder(&db))
        complain(EXIT_OK, "no daemon serves this database yet; `stallingsd --db %s` starts one",
                 db.path);
    database_close(&db);
    return status;
}

const command submit_commands[] = {
    {{.name = "stallings submit",
      .operands = "JOB",
      .min_operands = 1,
      .max_operands = 2,
      .summary = "Queue a census for a daemon, and print its id",
      .details = JOB_HELP,
      .example = "stallings submit index --rank 2 --max-index 9 --name overnight",
      .groups = {job_flags, request_options, database_option, format_option}},
     submit},
    {{.name = "stallings init",
      .operands = "",
      .summary = "Make an empty census database, or upgrade an older one",
      .details = "One of the latest format is left as it is. run, submit, merge and stallingsd do\n"
                 "the same themselves.",
      .example = "stallings init --db census.db",
      .groups = {database_option}},
     init},
    {.run = NULL}};
