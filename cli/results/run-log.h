// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_RUN_LOG_H
#define HDR_CLI_RUN_LOG_H

#include "cli/support/digest.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace ns3::hdr::cli
{

// The finished runs of a sweep. Each process appends to a file of its own in the folder `runs`, so
// no lock is needed on any file system. A line holds a checksum, a point's digest, a run number,
// "ok" or "failed", and the result as JSON or the cause of the failure. A line that a crash or a
// full disk has cut short fails its checksum and counts as a run that has not been made.

/// A run's identity, which does not depend on its place in a sweep.
using RunKey = std::pair<Digest, uint64_t>;

struct RunOutcome
{
    bool succeeded = false;
    std::string text; ///< One line.
};

class RunLogWriter
{
  public:
    explicit RunLogWriter(const std::filesystem::path& folder);

    void Append(const RunKey& key, const RunOutcome& outcome) const;

  private:
    std::filesystem::path m_file;
};

/// An index of all the logs in an output folder. The results themselves stay on disk.
class RunLog
{
  public:
    explicit RunLog(const std::filesystem::path& folder);

    bool HasSucceeded(const RunKey& key) const;

    /// A success if the run has had one, else a failure, else nothing.
    std::optional<RunOutcome> Read(const RunKey& key) const;

  private:
    struct Entry
    {
        RunKey key;
        bool failed = false;
        uint32_t file = 0;
        int64_t offset = 0; ///< Of the outcome's text.
    };

    const Entry* Find(const RunKey& key) const;

    std::vector<std::filesystem::path> m_files;
    std::vector<Entry> m_entries; ///< Sorted by key, with successes first.
};

void RemoveRunLogs(const std::filesystem::path& folder);

} // namespace ns3::hdr::cli

#endif
