// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_PROGRESS_H
#define HDR_CLI_PROGRESS_H

#include <chrono>
#include <future>
#include <optional>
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

/// The same for work that cannot tell how far it is. While this lives, a thread shows what is being
/// done and for how long, beside the time limit if there is one.
class WaitingLine
{
  public:
    explicit WaitingLine(const std::string& activity, std::optional<double> limitS = {});
    ~WaitingLine();

  private:
    std::promise<void> m_ended;
    std::future<void> m_drawing;
};

/// The line that the bar shows.
std::string DescribeProgress(double share, double elapsedS, const std::string& detail);

/// The line that a WaitingLine shows.
std::string DescribeWait(const std::string& activity,
                         double elapsedS,
                         std::optional<double> limitS);

} // namespace ns3::hdr::cli

#endif
