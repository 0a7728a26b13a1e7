// The limits of the process, read from mock files of /proc and /sys.
#include "support/machine.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "support/job.hpp"

namespace ferrers {
namespace {

class MockMachine : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(root); }

  void put(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(root + path).parent_path());
    std::ofstream(root + path) << text << '\n';
  }

  [[nodiscard]] u64 left() const { return memory_left_on_linux(root); }

  const std::string root = testing::TempDir() + "ferrers-machine-" + std::to_string(getpid());
};

TEST_F(MockMachine, LeavesWhatIsAvailable) {
  EXPECT_EQ(left(), unbounded);
  EXPECT_EQ(cores_in_cgroups(root), unbounded);
  put("/proc/meminfo", "MemTotal:  9000 kB\nMemFree:  100 kB");
  EXPECT_EQ(left(), unbounded);
  put("/proc/meminfo",
      "MemTotal:  9000 kB\nMemFree:  100 kB\nMemAvailable:  700 kB\nCached: 650 kB");
  EXPECT_EQ(left(), 700 * 1024);
  put("/proc/self/cgroup", "0::/");
  put("/sys/fs/cgroup/memory.max", "800000");
  EXPECT_EQ(left(), 700 * 1024);
  put("/sys/fs/cgroup/memory.current", "100000");
  EXPECT_EQ(left(), 700'000);
}

TEST_F(MockMachine, CountsWhatCgroupsOfVersion2Use) {
  const std::string job = "/sys/fs/cgroup/job";
  const std::string step = job + "/step";
  put("/proc/self/cgroup", "0::/job/step");
  put(step + "/memory.max", "max");
  put(step + "/memory.high", "max");
  put(step + "/memory.current", "700");
  EXPECT_EQ(left(), unbounded);
  put(step + "/memory.max", "1000");
  EXPECT_EQ(left(), 300);
  // "file" includes shared memory, which cannot be reclaimed.
  put(step + "/memory.stat",
      "anon 250\nfile 420\nshmem 120\ninactive_file 200\nactive_file 100\nslab_reclaimable 20\n"
      "slab_unreclaimable 10");
  EXPECT_EQ(left(), 620);
  put(step + "/memory.high", "900");
  EXPECT_EQ(left(), 520);
  put(job + "/memory.max", "5000");
  put(job + "/memory.current", "4900");
  EXPECT_EQ(left(), 100);
  put(job + "/memory.high", "4000");
  EXPECT_EQ(left(), 0);

  put(step + "/cpu.max", "max 100000");
  put(job + "/cpu.max", "250000 100000");
  EXPECT_EQ(cores_in_cgroups(root), 3);
}

TEST_F(MockMachine, CountsWhatCgroupsOfVersion1Use) {
  const std::string memory = "/sys/fs/cgroup/memory";
  put("/proc/self/cgroup", "5:cpu,cpuacct:/job\n4:memory:/job\n1:name=systemd:/\n0::/");
  put(memory + "/job/memory.limit_in_bytes", "9223372036854771712");
  put(memory + "/job/memory.usage_in_bytes", "700");
  EXPECT_EQ(left(), unbounded);
  put(memory + "/job/memory.limit_in_bytes", "1000");
  EXPECT_EQ(left(), 300);
  put(memory + "/job/memory.stat",
      "inactive_file 7\nactive_file 9\ntotal_cache 400\ntotal_inactive_file 200\ntotal_active_file "
      "50");
  EXPECT_EQ(left(), 550);
  put(memory + "/job/memory.usage_in_bytes", "240");  // the two files are not read at one moment
  EXPECT_EQ(left(), 1000);

  // A container sees its own group at the top, under no such name.
  put("/proc/self/cgroup", "5:cpu,cpuacct:/docker/1\n4:memory:/docker/1");
  put(memory + "/memory.limit_in_bytes", "600");
  put(memory + "/memory.usage_in_bytes", "150");
  EXPECT_EQ(left(), 450);
  put("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000");
  put("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1");
  EXPECT_EQ(cores_in_cgroups(root), unbounded);
  put("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "200000");
  EXPECT_EQ(cores_in_cgroups(root), 2);
  for (const char* controllers : {"cpuacct,cpu", "cpu"}) {
    put("/proc/self/cgroup", std::string("6:cpuset:/\n5:") + controllers + ":/docker/1");
    EXPECT_EQ(cores_in_cgroups(root), 2) << controllers;
  }
}

TEST(DefaultBudget, LeavesOutWhatIsInUseAndIsSharedByTheStepsOfAJob) {
  EXPECT_LT(usable_memory(), static_cast<u64>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)));
  const Job job;
  const Job step(job, 1);
  EXPECT_EQ(step.memory_budget(), job.memory_budget());
}

}  // namespace
}  // namespace ferrers
