// SPDX-License-Identifier: GPL-2.0-only
#include "transient.h"

#include <atomic>
#include <csignal>
#include <unistd.h>
#include <utility>

namespace ns3::hdr::cli
{

namespace
{

constexpr std::array<int, 3> ENDING_SIGNALS = {SIGINT, SIGTERM, SIGHUP};

std::atomic<const Transient*> g_innermost = nullptr;

} // namespace

Transient::Transient(std::filesystem::path path)
    : m_path(std::move(path)),
      m_process(getpid()),
      m_outer(g_innermost)
{
    g_innermost = this;
    for (size_t i = 0; i < ENDING_SIGNALS.size(); ++i)
    {
        // A signal that is ignored or handled, as under nohup, does not end the process.
        struct sigaction action = {};
        sigaction(ENDING_SIGNALS[i], nullptr, &action);
        m_handles[i] = action.sa_handler == SIG_DFL;
        if (m_handles[i])
        {
            std::signal(ENDING_SIGNALS[i], &OnSignal);
        }
    }
}

Transient::~Transient()
{
    Remove();
    g_innermost = m_outer;
    for (size_t i = 0; i < ENDING_SIGNALS.size(); ++i)
    {
        if (m_handles[i])
        {
            std::signal(ENDING_SIGNALS[i], SIG_DFL);
        }
    }
}

void
Transient::OnSignal(int signal)
{
    for (const Transient* scope = g_innermost; scope; scope = scope->m_outer)
    {
        scope->Remove();
    }
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

void
Transient::Remove() const
{
    if (getpid() == m_process && unlink(m_path.c_str()) != 0)
    {
        rmdir(m_path.c_str());
    }
}

} // namespace ns3::hdr::cli
