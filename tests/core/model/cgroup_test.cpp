#include "core/base/cgroup_limits.h"
#include "core/files/atomic_file.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

class CgroupTest : public QObject {
    Q_OBJECT

    /// The limits that a system with these files has, as "BYTES CORES" with 0 for none.
    static std::string limitsOf(const std::string& groups, const std::string& mounts,
                                const std::map<std::string, std::string>& files) {
        const Scratch root;
        writeBytes(root / "proc/self/cgroup", groups);
        writeBytes(root / "proc/self/mountinfo", "22 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw\n" + mounts);
        for (const auto& [name, text] : files)
            writeBytes(root / ("sys/fs/cgroup/" + name), text + "\n");
        const CgroupLimits limits = readCgroupLimits(root.path());
        return std::to_string(limits.memoryBytes.value_or(0)) + " " + std::to_string(limits.cores.value_or(0));
    }

    const std::string version2_ = "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";

private slots:
    void theLowestLimitAboveTheProcessCounts() {
        QCOMPARE(limitsOf("0::/slurm/job_7/step:0\n", version2_,
                          {{"slurm/memory.max", "9000"},
                           {"slurm/job_7/memory.max", "4000"},
                           {"slurm/job_8/memory.max", "1"},
                           {"slurm/job_7/step:0/memory.max", "max"},
                           {"slurm/cpu.max", "max 100000"},
                           {"slurm/job_7/step:0/cpu.max", "250000 100000"}}),
                 "4000 3");
    }

    void aContainerSeesItsGroupAtTheTop() {
        QCOMPARE(limitsOf("0::/\n", version2_,
                          {{"memory.max", "5000"}, {"memory.high", "3000"}, {"cpu.max", "50000 100000"}}),
                 "3000 1");
        QCOMPARE(limitsOf("4:memory:/docker/a\n",
                          "31 22 0:27 /docker/a /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n",
                          {{"memory/memory.limit_in_bytes", "7000"}, {"memory/docker/a/memory.limit_in_bytes", "1"}}),
                 "7000 0");
    }

    void eachControllerOfVersion1HasItsOwnPath() {
        QCOMPARE(limitsOf("4:memory:/job\n3:cpu,cpuacct:/other\n2:cpuset:/job\n",
                          "31 22 0:27 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
                          "32 22 0:28 / /sys/fs/cgroup/cpu,cpuacct rw shared:9 - cgroup cgroup rw,cpu,cpuacct\n",
                          {{"memory/memory.limit_in_bytes", "9223372036854771712"},
                           {"memory/job/memory.limit_in_bytes", "6000"},
                           {"memory/other/memory.limit_in_bytes", "1"},
                           {"cpu,cpuacct/cpu.cfs_quota_us", "-1"},
                           {"cpu,cpuacct/cpu.cfs_period_us", "100000"},
                           {"cpu,cpuacct/other/cpu.cfs_quota_us", "200000"},
                           {"cpu,cpuacct/other/cpu.cfs_period_us", "100000"}}),
                 "6000 2");
    }

    void missingOrOddFilesSetNoLimit() {
        QCOMPARE(limitsOf("", "", {}), "0 0");
        QCOMPARE(limitsOf("odd\n0::/../a\n", version2_ + "odd\n", {{"memory.max", ""}, {"cpu.max", "5 0"}}), "0 0");
    }
};

GYXEL_SUITE(CgroupTest)
#include "cgroup_test.moc"
