// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_TRANSIENT_H
#define HDR_CLI_TRANSIENT_H

#include <array>
#include <filesystem>
#include <sys/types.h>

namespace ns3::hdr::cli
{

/// The name of a file or an empty folder that is removed at the end of a scope, and also if
/// Ctrl-C, a hang-up or a request to terminate ends the process before that. Scopes must nest, and
/// the innermost name goes first.
class Transient
{
  public:
    explicit Transient(std::filesystem::path path);
    ~Transient();
    Transient(const Transient&) = delete;
    Transient& operator=(const Transient&) = delete;

    const std::filesystem::path& GetPath() const
    {
        return m_path;
    }

  private:
    static void OnSignal(int signal);
    void Remove() const;

    std::filesystem::path m_path;
    pid_t m_process; ///< A child that is forked meanwhile removes nothing.
    const Transient* m_outer;
    std::array<bool, 3> m_handles{}; ///< For each signal, whether this one installed the handler.
};

} // namespace ns3::hdr::cli

#endif
