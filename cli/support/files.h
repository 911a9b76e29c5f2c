// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_FILES_H
#define HDR_CLI_FILES_H

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>

namespace ns3::hdr::cli
{

// Every function here throws std::runtime_error on failure, naming the file and the cause.

std::string ReadFile(const std::filesystem::path& file);

/// A file that takes its name only when it is whole, so that after a crash or on a full disk the
/// name holds either the old contents or the new. Until Commit it has no name at all, so a process
/// that is killed leaves nothing behind.
class AtomicFile
{
  public:
    explicit AtomicFile(std::filesystem::path file);
    ~AtomicFile();
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;

    void Write(std::string_view text);
    void Commit();

  private:
    std::filesystem::path m_file;
    std::FILE* m_stream = nullptr;
};

/// Replaces a file in one step, as AtomicFile does.
void WriteFile(const std::filesystem::path& file, std::string_view text);

/// Writes a file that the user has named, in place: it may be a link or a device.
void OverwriteFile(const std::filesystem::path& file, std::string_view text);

/// Adds to a file and closes it, which is when a network file system reports a failure.
void AppendToFile(const std::filesystem::path& file, std::string_view text);

void MakeFolder(const std::filesystem::path& folder);

/// Removes what processes that were killed in the middle of WriteFile or Commit have left in a
/// folder. Only the holder of a FolderLock may do that.
void RemovePartialFiles(const std::filesystem::path& folder);

/// Random letters and digits, for a file name that no other process on any host will choose.
std::string MakeUniqueName();

} // namespace ns3::hdr::cli

#endif
