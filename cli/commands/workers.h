// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_WORKERS_H
#define HDR_CLI_WORKERS_H

#include "cli/results/run-log.h"

#include <functional>
#include <stdexcept>

namespace ns3::hdr::cli
{

/// Thrown when Ctrl-C or a request to terminate arrives, once the workers have been stopped.
class Interrupted : public std::runtime_error
{
  public:
    Interrupted(int signal, const std::string& advice)
        : std::runtime_error("interrupted" + (advice.empty() ? "" : "; " + advice)),
          m_signal(signal)
    {
    }

    int GetSignal() const
    {
        return m_signal;
    }

  private:
    int m_signal;
};

struct Jobs
{
    size_t count = 0;
    /// Called in a worker. It may pass the share that it has done to `progress`, and gives one
    /// line.
    std::function<std::string(size_t job, const std::function<void(double)>& progress)> work;
    /// Called in this process as each job ends, with that line or with why there is none.
    std::function<void(size_t job, const RunOutcome& outcome)> finish;
    /// Called in this process now and then, with the jobs done, counting parts of jobs.
    std::function<void(double done)> progress;
    /// What to tell a user who interrupts them, if anything.
    std::string advice;
};

/// Does each job in a new copy of this process, up to `workers` at a time. So no job can affect
/// another, through ns-3's global state or by crashing.
void RunJobs(const Jobs& jobs, size_t workers);

/// The number of processors that this process may use.
size_t CountProcessors();

} // namespace ns3::hdr::cli

#endif
