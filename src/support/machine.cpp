#include "support/machine.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#if defined(__APPLE__)
#include <mach/mach.h>
#endif

#include <algorithm>
#include <atomic>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>
#include <thread>
#include <vector>

namespace ferrers {
namespace {

namespace fs = std::filesystem;

// The word at `index` in a file of numbers. "max" and "-1" mean no limit, like a missing file.
std::optional<u64> number_in_file(const fs::path& path, int index = 0) {
  std::ifstream file(path);
  std::int64_t value = -1;
  for (int i = 0; i <= index; ++i) file >> value;
  if (!file || value < 0) return std::nullopt;
  return static_cast<u64>(value);
}

// In a file of lines "name value", the sum of the values with these names, if there are any.
std::optional<u64> sum_in_file(const fs::path& path,
                               std::initializer_list<std::string_view> names) {
  std::ifstream file(path);
  std::optional<u64> sum;
  std::string name;
  for (u64 value = 0; file >> name >> value; file.ignore(std::numeric_limits<int>::max(), '\n')) {
    if (std::ranges::count(names, name) > 0) sum = saturating_add(sum.value_or(0), value);
  }
  return sum;
}

// Whether a list such as "cpu,cpuacct" has this controller.
bool names_controller(const std::string& list, const std::string& controller) {
  return (',' + list + ',').find(',' + controller + ',') != std::string::npos;
}

// Version 1 mounts some controllers together, under a name that may list them in another order than
// the kernel does. Version 2 has one mount, and its list of controllers is empty.
fs::path cgroup_mount(const fs::path& mounts, const std::string& list,
                      const std::string& controller) {
  std::error_code ignored;
  if (list.empty() || fs::exists(mounts / list, ignored)) return mounts / list;
  for (const fs::directory_entry& mount : fs::directory_iterator(mounts, ignored)) {
    if (names_controller(mount.path().filename(), controller)) return mount;
  }
  return mounts / list;
}

// The folders of this process's cgroups for a controller, and of their ancestors.
std::vector<fs::path> cgroup_folders(const std::string& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream file(root + "/proc/self/cgroup");
  for (std::string line; std::getline(file, line);) {  // "id:controllers:/path"
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string list = line.substr(first + 1, second - first - 1);
    if (!list.empty() && !names_controller(list, controller)) continue;
    const fs::path mount = cgroup_mount(root + "/sys/fs/cgroup", list, controller);
    for (fs::path group = fs::path(line.substr(second + 1)).relative_path();;
         group = group.parent_path()) {
      folders.push_back(mount / group);
      if (group.empty()) break;
    }
  }
  return folders;
}

u64 cores_of_quota(std::optional<u64> quota, std::optional<u64> period) {
  return quota && period && *period > 0 ? ceil_div(*quota, *period) : unbounded;
}

u64 memory_left_in_cgroup(const fs::path& folder) {
  constexpr u64 no_limit = u64{1} << 62;  // version 1 writes nearly 2^63
  const auto limit = [&](const char* name) {
    return number_in_file(folder / name).value_or(no_limit);
  };
  const auto left = [&](u64 most, const char* usage,
                        std::initializer_list<std::string_view> cache) {
    if (most >= no_limit) return unbounded;
    return saturating_sub(most,
                          saturating_sub(number_in_file(folder / usage).value_or(0),
                                         sum_in_file(folder / "memory.stat", cache).value_or(0)));
  };
  return std::min(left(std::min(limit("memory.max"), limit("memory.high")), "memory.current",
                       {"active_file", "inactive_file", "slab_reclaimable"}),
                  left(limit("memory.limit_in_bytes"), "memory.usage_in_bytes",
                       {"total_active_file", "total_inactive_file"}));
}

u64 bytes_of_pages(u64 pages) {
  return saturating_mul(pages, static_cast<u64>(sysconf(_SC_PAGESIZE)));
}

u64 memory_left_on_machine() {
#if defined(__APPLE__)
  vm_statistics64_data_t pages{};
  mach_msg_type_number_t size = HOST_VM_INFO64_COUNT;
  const mach_port_t host = mach_host_self();
  const kern_return_t status =
      host_statistics64(host, HOST_VM_INFO64, reinterpret_cast<host_info64_t>(&pages), &size);
  mach_port_deallocate(mach_task_self(), host);
  if (status != KERN_SUCCESS) return unbounded;
  return bytes_of_pages(u64{pages.free_count} + pages.external_page_count + pages.purgeable_count);
#else
  return memory_left_on_linux();
#endif
}

// The files take longer to read than a small job takes to run, so one reading serves for a while.
u64 recent_memory_left() {
  using Clock = std::chrono::steady_clock;
  constexpr auto lifetime = std::chrono::milliseconds(10);
  static std::atomic<u64> bytes;
  static std::atomic<Clock::time_point> expiry{Clock::time_point::min()};
  if (Clock::now() > expiry.load()) {
    bytes = memory_left_on_machine();
    expiry = Clock::now() + lifetime;
  }
  return bytes;
}

u64 ulimit_of(int resource) {
  rlimit limit{};
  const bool is_set = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return is_set ? limit.rlim_cur : unbounded;
}

// What a ulimit leaves, given the field of /proc/self/statm that counts against it.
u64 left_under_ulimit(int resource, int statm_field) {
  const u64 limit = ulimit_of(resource);
  if (limit == unbounded) return unbounded;
  return saturating_sub(
      limit, bytes_of_pages(number_in_file("/proc/self/statm", statm_field).value_or(0)));
}

}  // namespace

u64 cores_in_cgroups(const std::string& root) {
  u64 cores = unbounded;
  for (const fs::path& folder : cgroup_folders(root, "cpu")) {
    cores = std::min(
        {cores,
         cores_of_quota(number_in_file(folder / "cpu.max"), number_in_file(folder / "cpu.max", 1)),
         cores_of_quota(number_in_file(folder / "cpu.cfs_quota_us"),
                        number_in_file(folder / "cpu.cfs_period_us"))});
  }
  return cores;
}

u64 memory_left_on_linux(const std::string& root) {
  const auto kibibytes = sum_in_file(root + "/proc/meminfo", {"MemAvailable:"});
  u64 bytes = saturating_mul(kibibytes.value_or(unbounded), 1024);
  for (const fs::path& folder : cgroup_folders(root, "memory")) {
    bytes = std::min(bytes, memory_left_in_cgroup(folder));
  }
  return bytes;
}

unsigned usable_cores() {
  u64 cores = 0;
#if defined(__linux__)
  cpu_set_t affinity;
  if (sched_getaffinity(0, sizeof affinity, &affinity) == 0) {
    cores = static_cast<u64>(CPU_COUNT(&affinity));
  }
#endif
  if (cores == 0) cores = std::thread::hardware_concurrency();
  static const u64 quota = cores_in_cgroups();
  cores = std::min(cores, quota);
  return static_cast<unsigned>(std::max<u64>(cores, 1));
}

u64 threads_under_ulimit() {
  constexpr u64 usual_stack = u64{8} << 20;
  constexpr u64 heap_addresses = u64{64} << 20;  // glibc reserves these for each thread
  constexpr u64 share = 8;                       // the default budget leaves a fifth
  const u64 stack_limit = ulimit_of(RLIMIT_STACK);
  const u64 stack = stack_limit == unbounded ? usual_stack : std::max(stack_limit, usual_stack);
  return 1 + std::min(ulimit_of(RLIMIT_AS) / share / saturating_add(stack, heap_addresses),
                      ulimit_of(RLIMIT_DATA) / share / stack);
}

u64 usable_memory() {
  constexpr int statm_size = 0;
  constexpr int statm_data = 5;
  return std::min({bytes_of_pages(static_cast<u64>(sysconf(_SC_PHYS_PAGES))), recent_memory_left(),
                   left_under_ulimit(RLIMIT_AS, statm_size),
                   left_under_ulimit(RLIMIT_DATA, statm_data)});
}

}  // namespace ferrers
