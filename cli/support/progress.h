// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_PROGRESS_H
#define HDR_CLI_PROGRESS_H

#include <chrono>
#include <string>

namespace ns3::hdr::cli
{

/// A bar with the time remaining, on standard error if that is a terminal. It appears only once
/// the work has taken a moment, and is wiped when the work ends.
class ProgressBar
{
  public:
    ProgressBar();
    ~ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    /// `share` is the part of the work that is done, from 0 to 1.
    void Show(double share, const std::string& detail = "");

    void Show(size_t done, size_t count, const std::string& detail)
    {
        Show(static_cast<double>(done) / static_cast<double>(count), detail);
    }

    /// Makes way for a message. The next Show draws the bar again.
    void Wipe();

  private:
    using Clock = std::chrono::steady_clock;

    Clock::time_point m_start;
    Clock::time_point m_nextDrawing;
    bool m_terminal;
    bool m_drawn = false;
};

/// The line that the bar shows.
std::string DescribeProgress(double share, double elapsedS, const std::string& detail);

} // namespace ns3::hdr::cli

#endif
