/* CPU quotas, read from stand-ins for /proc and the cgroup file systems. */
#include "core/base/machine.h"
#include "tests/support/process.h"

static int64_t quota(const char *groups, const char *mounts)
{
    file_write("cgroup", groups);
    file_write("mountinfo", text("20 1 8:1 / / rw - ext4 /dev/sda1 rw\n%s", mounts));
    return machine_cgroup_limit(".", "cpu");
}

TEST(the_tightest_quota_above_a_service_counts)
{
    const char *mounts = "30 20 0:26 / two rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";
    const char *groups = "0::/a.slice/b.service/c\n";
    output("mkdir -p two/a.slice/b.service/c; echo max 100000 >two/a.slice/b.service/c/cpu.max");
    CHECK_INT(quota(groups, mounts), 0);
    file_write("two/a.slice/b.service/cpu.max", "800000 100000\n");
    CHECK_INT(quota(groups, mounts), 8);
    file_write("two/a.slice/cpu.max", "125000 50000\n");
    CHECK_INT(quota(groups, mounts), 3);
    CHECK_INT(quota("0::/other.slice\n", mounts), 0);
    file_write("two/cpu.max", "1000 100000\n");
    CHECK_INT(quota("0::/\n", mounts), 1);
    file_write("cgroup", groups);
    file_write("two/a.slice/b.service/c/memory.max", "max\n");
    CHECK_INT(machine_cgroup_limit(".", "memory"), 0);
    file_write("two/a.slice/memory.max", "8589934592\n");
    CHECK_INT(machine_cgroup_limit(".", "memory"), 8589934592);
}

TEST(version_1_is_read_in_a_container_too)
{
    const char *groups = "5:cpuset:/elsewhere\n4:cpu,cpuacct:/docker/x/job\n0::/\n";
    output("mkdir -p one/job && cd one && echo 100000 | tee {.,job}/cpu.cfs_period_us && "
           "echo 400000 >cpu.cfs_quota_us && echo -1 >job/cpu.cfs_quota_us");
    CHECK_INT(quota(groups, "31 20 0:27 /docker/x one rw - cgroup cgroup rw,cpu,cpuacct\n"), 4);
    CHECK_INT(quota(groups, "31 20 0:27 /docker/y one rw - cgroup cgroup rw,cpu,cpuacct\n"), 0);
    CHECK_INT(quota(groups, "31 20 0:27 /docker/x one rw - cgroup cgroup rw,cpuset\n"), 0);
    file_write("one/job/cpu.cfs_quota_us", "150000\n");
    CHECK_INT(quota(groups, "31 20 0:27 /docker/x one rw - cgroup cgroup rw,cpu,cpuacct\n"), 2);
}

TEST(without_cgroups_there_is_no_quota)
{
    CHECK_INT(machine_cgroup_limit(".", "cpu"), 0);
    CHECK_INT(quota("", ""), 0);
}
