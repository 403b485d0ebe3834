// Preloaded, it makes this machine look like a cluster's node. The environment says how:
//   IMITATED_FLOCK  the errno with which flock fails; with 0 it always succeeds, as between two nodes
//   IMITATED_ROOT   a folder whose proc and sys, where they have a file, hide the real ones
#include <dirent.h>
#include <dlfcn.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace {

template <class Function>
Function* real_function(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

std::string imitated(const std::string& path) {
  const char* root = std::getenv("IMITATED_ROOT");
  const bool is_of_kernel = path.starts_with("/proc/") || path.starts_with("/sys/");
  return root != nullptr && is_of_kernel && access((root + path).c_str(), F_OK) == 0 ? root + path : path;
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" {

int flock(int descriptor, int operation) {
  const char* error = std::getenv("IMITATED_FLOCK");
  if (error == nullptr) return real_function<int(int, int)>(__func__)(descriptor, operation);
  errno = std::stoi(error);
  return errno == 0 ? 0 : -1;
}

FILE* fopen64(const char* path, const char* mode) {
  return real_function<FILE*(const char*, const char*)>(__func__)(imitated(path).c_str(), mode);
}

DIR* opendir(const char* path) { return real_function<DIR*(const char*)>(__func__)(imitated(path).c_str()); }

}  // extern "C"
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
