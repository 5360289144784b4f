/* CPU affinity, and quotas in made-up trees of control groups. */
#include "tests/support/expect.h"

#include <sched.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/cores.h"
#include "tests/support/scratch.h"

static char root[] = "/tmp/axpsim-test-XXXXXX";

static void put(const char *group, const char *name, const char *text)
{
    char *folder = alloc_format("%s/%s", root, group);
    char *path = alloc_format("%s/%s", folder, name);
    mkdir(folder, 0700);
    FILE *file = fopen(path, "we");
    assert_non_null(file);
    fprintf(file, "%s\n", text);
    fclose(file);
    free(path);
    free(folder);
}

TEST(the_tightest_quota_on_the_path_holds_and_is_rounded_down)
{
    put("job", "cpu.max", "350000 100000");
    put("job/free", "cpu.max", "max 100000");
    put("job/loose", "cpu.max", "800000 100000");
    put("job/tight", "cpu.max", "10000 100000");
    CoreQuota unbounded = cores_quota(root, "0::/job/free\n");
    CoreQuota loose = cores_quota(root, "0::/job/loose\n");
    CoreQuota tight = cores_quota(root, "0::/job/tight\n");
    assert_int_equal(unbounded.cores, 3);
    assert_int_equal(loose.cores, 3);
    assert_int_equal(tight.cores, 1);
    assert_int_equal(unbounded.group, loose.group);
    assert_int_not_equal(tight.group, loose.group);
    assert_int_equal(cores_quota(root, "0::/\n").cores, 0);
}

TEST(version_1_is_read_from_the_cpu_controller_even_inside_a_container)
{
    put("cpu", "cpu.cfs_period_us", "50000");
    put("cpu", "cpu.cfs_quota_us", "-1");
    assert_int_equal(cores_quota(root, "4:cpu,cpuacct:/docker/1f\n").cores, 0);
    put("cpu", "cpu.cfs_quota_us", "100000");
    assert_int_equal(cores_quota(root, "5:memory:/\n4:cpu,cpuacct:/docker/1f\n").cores, 2);
    assert_int_equal(cores_quota(root, "3:cpuset:/\nnonsense\n").cores, 0);
}

TEST(affinity_bounds_the_cores)
{
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    assert_int_equal(sched_setaffinity(0, sizeof one, &one), 0);
    assert_int_equal(cores_available(), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tightest_quota_on_the_path_holds_and_is_rounded_down),
        cmocka_unit_test(version_1_is_read_from_the_cpu_controller_even_inside_a_container),
        cmocka_unit_test(affinity_bounds_the_cores),
    };
    return !mkdtemp(root) || cmocka_run_group_tests(tests, NULL, NULL) + scratch_remove(root);
}
