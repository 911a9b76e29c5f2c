// SPDX-License-Identifier: GPL-2.0-only
#include "workers.h"

#include "cli/support/process.h"
#include "cli/support/text.h"

#include <algorithm>
#include <csignal>
#include <cstring>
#include <list>
#include <poll.h>
#include <sched.h>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>
#include <utility>

namespace ns3::hdr::cli
{

namespace
{

constexpr int WAKE_UP_MS = 200;
constexpr size_t PROGRESS_STEPS = 100; ///< A worker sends a STEP for each, and then its result.
constexpr char STEP = '\n';
constexpr size_t LONGEST_COMPLAINT = 600;

volatile std::sig_atomic_t g_signal = 0;

/// Notes Ctrl-C and requests to terminate in g_signal, unless they were being ignored.
class SignalWatch
{
  public:
    SignalWatch()
    {
        g_signal = 0;
        for (auto& [signal, previous] : m_handlers)
        {
            previous = std::signal(signal, [](int caught) { g_signal = caught; });
            if (previous == SIG_IGN)
            {
                std::signal(signal, SIG_IGN);
            }
        }
    }

    ~SignalWatch()
    {
        Restore();
    }

    void Restore() const
    {
        for (const auto& [signal, previous] : m_handlers)
        {
            std::signal(signal, previous);
        }
    }

  private:
    std::array<std::pair<int, void (*)(int)>, 2> m_handlers = {
        {{SIGINT, SIG_DFL}, {SIGTERM, SIG_DFL}}};
};

void
Send(int descriptor, std::string_view text)
{
    while (!text.empty())
    {
        const ssize_t count = write(descriptor, text.data(), text.size());
        if (count < 0 && errno != EINTR)
        {
            _exit(EXIT_FAILURE);
        }
        text.remove_prefix(std::max<ssize_t>(count, 0));
    }
}

/// A process at work on one job. Destroying this ends the process.
class Worker
{
  public:
    Worker(const Jobs& jobs, size_t job, const SignalWatch& watch)
        : m_job(job)
    {
        m_process = StartChild([&] {
            watch.Restore();
            dup2(m_complaints.writeEnd, STDOUT_FILENO);
            dup2(m_complaints.writeEnd, STDERR_FILENO);
            size_t sent = 0;
            const auto progress = [&](double share) {
                for (; static_cast<double>(sent + 1) <= share * PROGRESS_STEPS; ++sent)
                {
                    Send(m_results.writeEnd, {&STEP, 1});
                }
            };
            Send(m_results.writeEnd, jobs.work(job, progress));
            return EXIT_SUCCESS;
        });
        m_results.CloseWriteEnd();
        m_complaints.CloseWriteEnd();
    }

    ~Worker()
    {
        if (m_process > 0)
        {
            kill(m_process, SIGKILL);
            waitpid(m_process, nullptr, 0);
        }
    }

    size_t GetJob() const
    {
        return m_job;
    }

    double GetShareDone() const
    {
        return static_cast<double>(CountSteps()) / PROGRESS_STEPS;
    }

    void ListPipes(std::vector<pollfd>& pipes) const
    {
        pipes.push_back({m_results.readEnd, POLLIN, 0});
        pipes.push_back({m_complaints.readEnd, POLLIN, 0});
    }

    /// Reads the two polled pipes, and gives the outcome once the process has ended.
    std::optional<RunOutcome> Read(const pollfd* pipes)
    {
        if (pipes[0].revents != 0)
        {
            m_results.ReadSome(m_result);
        }
        if (pipes[1].revents != 0 && m_complaints.ReadSome(m_complaint) &&
            m_complaint.size() > LONGEST_COMPLAINT)
        {
            m_complaint.erase(0, m_complaint.size() - LONGEST_COMPLAINT);
        }
        if (m_results.readEnd >= 0 || m_complaints.readEnd >= 0)
        {
            return std::nullopt;
        }
        const int exitCode = WaitForChild(std::exchange(m_process, 0));
        const std::string result = m_result.substr(CountSteps());
        return exitCode == 0 && !result.empty() ? RunOutcome{true, result}
                                                : RunOutcome{false, Explain(exitCode)};
    }

  private:
    size_t CountSteps() const
    {
        return std::min(m_result.find_first_not_of(STEP), m_result.size());
    }

    std::string Explain(int exitCode) const
    {
        const std::string complaint =
            Printable(m_complaint.substr(0, m_complaint.find_last_not_of('\n') + 1));
        if (exitCode == EXIT_FAILURE && !complaint.empty())
        {
            return complaint;
        }
        const std::string end =
            exitCode > 128 ? strsignal(exitCode - 128) : "exit status " + std::to_string(exitCode);
        return complaint.empty() ? end : end + ": " + complaint;
    }

    size_t m_job;
    pid_t m_process = 0;
    Pipe m_results;
    Pipe m_complaints;
    std::string m_result;
    std::string m_complaint;
};

} // namespace

void
RunJobs(const Jobs& jobs, size_t workers)
{
    const SignalWatch watch;
    std::list<Worker> running;
    for (size_t started = 0; g_signal == 0 && (started < jobs.count || !running.empty());)
    {
        while (started < jobs.count && running.size() < workers)
        {
            running.emplace_back(jobs, started++, watch);
        }
        std::vector<pollfd> pipes;
        auto done = static_cast<double>(started - running.size());
        for (const Worker& worker : running)
        {
            worker.ListPipes(pipes);
            done += worker.GetShareDone();
        }
        jobs.progress(done);
        poll(pipes.data(), pipes.size(), WAKE_UP_MS);
        const pollfd* next = pipes.data();
        for (auto worker = running.begin(); worker != running.end(); next += 2)
        {
            const std::optional<RunOutcome> outcome = worker->Read(next);
            // Ctrl-C reaches the workers too, and is no failure of theirs.
            if (outcome && (outcome->succeeded || g_signal == 0))
            {
                jobs.finish(worker->GetJob(), *outcome);
            }
            worker = outcome ? running.erase(worker) : std::next(worker);
        }
    }
    if (g_signal != 0)
    {
        throw Interrupted(g_signal, jobs.advice);
    }
}

size_t
CountProcessors()
{
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof(allowed), &allowed) == 0)
    {
        return CPU_COUNT(&allowed);
    }
#endif
    return std::max(1U, std::thread::hardware_concurrency());
}

} // namespace ns3::hdr::cli
