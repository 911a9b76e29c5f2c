// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_PROCESS_H
#define HDR_CLI_PROCESS_H

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <sys/types.h>
#include <vector>

namespace ns3::hdr::cli
{

/// The absolute path of the first executable file of this name on PATH.
std::optional<std::filesystem::path> FindProgram(const std::string& name);

/// This program's own file, or just "hdr" where the system does not tell.
std::filesystem::path FindThisProgram();

struct ProcessResult
{
    int exitCode = 0; ///< As a shell gives it: 128 plus the signal, if one ended the process.
    std::string output;
    std::string errors;
};

/// Runs a program to its end, without a shell and with empty input, in `folder` if one is given.
/// The command's first word is a path, or a name on PATH. Throws std::runtime_error if there is
/// no such program.
ProcessResult RunProgram(const std::vector<std::string>& command,
                         const std::filesystem::path& folder = {});

/// Starts a copy of this process that calls `work` and exits with what it returns. On Linux the
/// copy is killed when this process dies, however that happens.
pid_t StartChild(const std::function<int()>& work);

/// Waits for a child to end, and gives its exit code as in ProcessResult.
int WaitForChild(pid_t child);

/// A new, private folder that is removed with all its contents.
class TemporaryFolder
{
  public:
    TemporaryFolder();
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    const std::filesystem::path& GetPath() const
    {
        return m_path;
    }

  private:
    std::filesystem::path m_path;
};

/// A pipe whose ends close on exec and on destruction. A closed end is -1.
struct Pipe
{
    Pipe();
    ~Pipe();
    Pipe(const Pipe&) = delete;
    Pipe& operator=(const Pipe&) = delete;

    void CloseReadEnd();
    void CloseWriteEnd();

    /// Waits for data and appends it. At the end of the data, closes the read end and gives false.
    bool ReadSome(std::string& text);

    int readEnd = -1;
    int writeEnd = -1;
};

} // namespace ns3::hdr::cli

#endif
