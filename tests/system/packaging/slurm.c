/* The Slurm scripts, with stand-ins for Slurm's commands. `make test-slurm` uses the real ones. */
#include "tests/support/process.h"

#include <signal.h>

#define WITH_STAND_INS "PATH=$PWD/bin:$PATH STALLINGS_SCRATCH=$PWD/scratch SLURM_CPUS_ON_NODE=1 "
#define SHARDS WITH_STAND_INS "\"$SOURCE/slurm/shards.sh\" "
#define JOB "index --max-index 9 --up-to-conjugacy --relators '[a * a, (b)^3]' --name '$(false) *'"
#define TOTALS "'SELECT name, state, found FROM jobs' 'SELECT canonical FROM subgroups ORDER BY 1'"

/* This sbatch numbers its jobs, and leaves the options and the command of each in files. */
static void make_cluster(void)
{
    output("mkdir bin scratch");
    file_write("bin/sbatch", "#!/bin/bash\n"
                             "id=1; while [ -e job$id ]; do id=$((id + 1)); done\n"
                             "while [[ $1 == -* ]]; do echo \"$1\"; shift; done >options$id\n"
                             "echo \"exec ${*@Q}\" >job$id; echo \"$id;cluster\"\n");
    file_write("bin/scontrol", "#!/bin/sh\necho \"$*\" >>requests\n");
    file_write("bin/srun", "#!/bin/sh\nprintf '<%s>' \"$@\"\n");
    file_write("bin/squeue", "#!/bin/sh\ncat pre-empted 2>/dev/null || echo N/A\n");
    output("chmod +x bin/*");
}

static const char *task(int job, int shard)
{
    return text(WITH_STAND_INS "SLURM_JOB_ID=%d SLURM_ARRAY_JOB_ID=%d SLURM_ARRAY_TASK_ID=%d "
                               "exec bash job%d",
                job, job, shard, job);
}

TEST(shards_are_merged_and_missing_ones_submitted_again)
{
    make_cluster();
    CHECK_TEXT(output(SHARDS "--time=9 3 'a 5%% folder' " JOB), "2");
    CHECK_HAS(file_read("options1"), "--time=9\n--parsable\n--array=0,1,2\n");
    CHECK_HAS(file_read("options2"), "--dependency=afterany:1\n");
    CHECK_HAS(file_read("options2"), "a 5%% folder/logs/merge.log");
    output("%s", task(1, 0));
    output("%s", task(1, 2));
    outcome early = shell("%s", task(2, 0));
    CHECK_INT(early.status, 1);
    CHECK_HAS(text("%s%s", early.out, early.err), "missing");
    CHECK_TEXT(output("ls a*folder"), "job\nlogs\nsaved\nshards");

    CHECK_TEXT(output(SHARDS "3 'a 5%% folder' " JOB), "4");
    CHECK_HAS(file_read("options3"), "--array=1\n");
    output("%s", task(3, 1));
    output("%s", task(4, 0));
    output("stallings run --db plain.db " JOB);
    CHECK_TEXT(output("sqlite3 a*folder/census.db " TOTALS), output("sqlite3 plain.db " TOTALS));
    CHECK_TEXT(output(SHARDS "3 'a 5%% folder' " JOB "; find scratch -mindepth 1"), "");
}

/* Stops an endless shard once it has got further, and returns how much it had saved. */
static const char *interrupt_shard(int signal_number, const char *found_before)
{
    pid_t pid = process_start("exec &>log; %s", task(1, 0));
    wait_until("test \"$(sqlite3 scratch/*/work.db 'SELECT found > %s FROM jobs')\" = 1",
               found_before);
    kill(pid, signal_number);
    CHECK_INT(process_wait(pid), 1);
    CHECK_TEXT(output("find scratch out/saved out/shards -mindepth 1"), "out/saved/0.db");
    return output("sqlite3 out/saved/0.db 'SELECT found FROM jobs WHERE found > %s'", found_before);
}

TEST(a_stopped_shard_goes_on_from_what_it_saved)
{
    make_cluster();
    output(SHARDS "2 out index --max-index 14 --count-only");
    const char *found = interrupt_shard(SIGTERM, "0");
    CHECK_TEXT(file_read("requests"), "");
    const char *start = "sqlite3 out/saved/0.db 'SELECT id, submitted_at FROM jobs'";
    const char *first = output("%s", start);
    CHECK(*interrupt_shard(SIGUSR1, found));
    CHECK_TEXT(output("%s", start), first);
    CHECK_TEXT(file_read("requests"), "requeue 1_0");
    file_write("pre-empted", "2030-01-01T00:00:00");
    interrupt_shard(SIGTERM, output("sqlite3 out/saved/0.db 'SELECT found FROM jobs'"));
    CHECK_TEXT(file_read("requests"), "requeue 1_0\nrequeue 1_0");
}

TEST(a_shard_is_saved_from_time_to_time)
{
    make_cluster();
    output(SHARDS "2 out index --max-index 14 --count-only");
    process_start("exec &>log; STALLINGS_SAVE_SECONDS=1 %s", task(1, 0));
    wait_until("test -e out/saved/0.db && test $(grep -c serving log) -ge 2");
    CHECK_TEXT(output("cp out/saved/0.db . && sqlite3 0.db 'SELECT shards FROM jobs'"), "2");
}

TEST(bad_requests_submit_nothing)
{
    make_cluster();
    output(SHARDS "2 out index --max-index 5 && rm job1 job2");
    static const char *const cases[][2] = {
        {"2 new index --max-index x", "whole number"},
        {"-p long 2 new index --max-index 5", "--name=value"},
        {"0 new index --max-index 5", "SHARDS must be"},
        {"2 new", "Usage"},
        {"2 out index --max-index 6", "holds another job"},
        {"3 out index --max-index 5", "holds another job"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        outcome o = shell(SHARDS "%s", cases[i][0]);
        CHECK_INT(o.status, 2);
        CHECK_HAS(o.err, cases[i][1]);
    }
    CHECK(shell("test -e job1 -o -e new").status != 0);
}

TEST(workers_get_their_arguments_as_text)
{
    make_cluster();
    CHECK_HAS(output(WITH_STAND_INS "\"$SOURCE/slurm/workers.sbatch\" --key 'a *'"),
              "<stallings-worker><--key><a *>");
}

TEST(a_signal_to_the_pools_script_reaches_srun)
{
    output("mkdir bin && printf '#!/bin/sh\\ntouch started; exec sleep 600\\n' >bin/srun && chmod "
           "+x bin/srun");
    pid_t pool = process_start("PATH=\"$PWD/bin:$PATH\" exec \"$SOURCE/slurm/workers.sbatch\"");
    wait_until("test -e started");
    kill(pool, SIGTERM);
    CHECK_INT(process_wait(pool), 128 + SIGTERM);
}

TEST(a_pool_requeues_itself_only_when_pre_empted)
{
    make_cluster();
    const char *pool = WITH_STAND_INS "SLURM_JOB_ID=7 \"$SOURCE/slurm/workers.sbatch\"";
    output("%s", pool);
    CHECK_TEXT(file_read("requests"), "");
    file_write("pre-empted", "2030-01-01T00:00:00");
    output("%s; SLURM_ARRAY_JOB_ID=7 SLURM_ARRAY_TASK_ID=3 %s", pool, pool);
    CHECK_TEXT(file_read("requests"), "requeue 7\nrequeue 7_3");
}
