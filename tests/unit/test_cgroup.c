#include "support.h"

#include "input/text/pool.h"
#include "run/node/cgroup.h"

#include <ftw.h>
#include <math.h>
#include <sys/stat.h>

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

/* The tightest limits in a made-up tree, given as paths and their contents. */
static group_limit tightest_in(const char *const *files, int expected_count)
{
    char root[] = "/tmp/cgroup-XXXXXX";
    assert_non_null(mkdtemp(root));
    pool memory = {0};
    for (; *files; files += 2) {
        char *path = pool_format(&memory, "%s/%s", root, files[0]);
        for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
            *slash = '\0';
            mkdir(path, 0700);
        }
        FILE *file = must(fopen(path, "w"));
        fputs(files[1], file);
        fclose(file);
    }
    group_limit limits[MOST_GROUP_LIMITS], tightest = {0, HUGE_VAL, HUGE_VAL};
    const int count = cgroup_limits(root, limits);
    nftw(root, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    pool_free(&memory);
    assert_int_equal(count, expected_count);
    for (int i = 0; i < count; i++) {
        assert_true(!i || limits[i].group != limits[i - 1].group);
        tightest.cpus = limits[i].cpus > 0 ? ics_min(tightest.cpus, limits[i].cpus) : tightest.cpus;
        tightest.bytes = limits[i].bytes > 0 ? ics_min(tightest.bytes, limits[i].bytes) : tightest.bytes;
    }
    return tightest;
}

// clang-format off
TEST(v2_follows_the_own_group_and_its_parents)
{
    const group_limit found = tightest_in((const char *[]){
        "proc/self/mountinfo", ("22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                               "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"),
        "proc/self/cgroup", "0::/slurm/job_7/task_0\n",
        "sys/fs/cgroup/slurm/memory.max", "max\n",
        "sys/fs/cgroup/slurm/cpu.max", "max 100000\n",
        "sys/fs/cgroup/slurm/job_7/memory.max", "2000000\n",
        "sys/fs/cgroup/slurm/job_7/task_0/memory.max", "3000000\n",
        "sys/fs/cgroup/slurm/job_7/task_0/cpu.max", "150000 100000\n",
        "sys/fs/cgroup/slurm/job_8/memory.max", "5\n", NULL}, 2);
    assert_near(found.cpus, 1.5, 0);
    assert_near(found.bytes, 2e6, 0);
}

TEST(v1_has_a_hierarchy_for_each_controller)
{
    const group_limit found = tightest_in((const char *[]){
        "proc/self/mountinfo", ("30 22 0:26 / /cg/cpuset rw - cgroup cgroup rw,cpuset\n"
                               "31 22 0:27 / /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
                               "32 22 0:28 / /cg/my\\040memory rw - cgroup cgroup rw,memory\n"
                               "33 22 0:29 / /cg/unified rw - cgroup2 cgroup2 rw\n"),
        "proc/self/cgroup", "5:cpuset:/other\n4:memory:/job/step\n3:cpu,cpuacct:/batch\n0::/\n",
        "cg/my memory/memory.limit_in_bytes", "9223372036854771712\n",
        "cg/my memory/job/memory.limit_in_bytes", "4000000\n",
        "cg/cpu,cpuacct/cpu.cfs_quota_us", "-1\n",
        "cg/cpu,cpuacct/cpu.cfs_period_us", "100000\n",
        "cg/cpu,cpuacct/other/cpu.cfs_quota_us", "1000\n",
        "cg/cpu,cpuacct/other/cpu.cfs_period_us", "100000\n",
        "cg/cpu,cpuacct/batch/cpu.cfs_quota_us", "150000\n",
        "cg/cpu,cpuacct/batch/cpu.cfs_period_us", "50000\n", NULL}, 2);
    assert_near(found.cpus, 3, 0);
    assert_near(found.bytes, 4e6, 0);
}

TEST(a_container_sees_only_its_own_subtree)
{
    const group_limit found = tightest_in((const char *[]){
        "proc/self/mountinfo", "32 22 0:28 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n",
        "proc/self/cgroup", "4:memory:/docker/abc/inner\n",
        "sys/fs/cgroup/memory/memory.limit_in_bytes", "7000000\n",
        "sys/fs/cgroup/memory/inner/memory.limit_in_bytes", "6000000\n", NULL}, 2);
    assert_near(found.bytes, 6e6, 0);
}

TEST(missing_or_garbled_files_set_no_limit)
{
    tightest_in((const char *[]){NULL}, 0);
    tightest_in((const char *[]){"proc/self/mountinfo", " - \n1 - cgroup2\n1 2 3 4 5 - cgroup a b\n",
                                 "proc/self/cgroup", "::\n:\nnonsense", NULL}, 0);
}
// clang-format on

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(v2_follows_the_own_group_and_its_parents),
                                       cmocka_unit_test(v1_has_a_hierarchy_for_each_controller),
                                       cmocka_unit_test(a_container_sees_only_its_own_subtree),
                                       cmocka_unit_test(missing_or_garbled_files_set_no_limit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
